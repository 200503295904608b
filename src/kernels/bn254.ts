import { FIELD } from '../protocol/field.ts'
import { base64 } from './generated/bn254.ts'
import { compileKernel } from './module.ts'

export const BASE_FIELD = 21888242871839275222246405745257275088696311157297823662689037894645226208583n
/** The bytes of one element in the kernel's memory. */
export const ELEMENT = 36

const MODULI = { Fq: BASE_FIELD, Fr: FIELD }
const MONTGOMERY_BITS = 261n
const PAGE = 65_536

export type FieldName = keyof typeof MODULI
type Routine = (...addressesAndCounts: number[]) => number
type Routines =
  | `${'unpack' | 'scale'}${FieldName}`
  | `msmG${1 | 2}`
  | `ntt${'To' | 'From'}Reversed`
  | 'gather'
  | 'evaluate'
  | 'multiplyEach'
  | 'subtractEach'
  | 'poseidon'
type Exports = Record<Routines, Routine> & { memory: WebAssembly.Memory; HEAP: WebAssembly.Global }

let compiled: { module?: WebAssembly.Module } | undefined

export type Kernel = NonNullable<ReturnType<typeof openKernel>>

/** An instance with memory of its own, or undefined where the kernel cannot run. */
export function openKernel() {
  compiled ??= { module: compileKernel(base64) }
  if (!compiled.module) return undefined
  const run = new WebAssembly.Instance(compiled.module).exports as unknown as Exports
  let free: number = run.HEAP.value

  /** Memory is never given back: `withScratch` reuses it. */
  function allocate(bytes: number): number {
    const address = Math.ceil(free / 16) * 16
    free = address + bytes
    // `unpack` reads a few bytes past its input.
    const missing = free + 8 - run.memory.buffer.byteLength
    if (missing > 0) run.memory.grow(Math.ceil(missing / PAGE))
    return address
  }
  const bytesAt = (address: number, length: number) => new Uint8Array(run.memory.buffer, address, length)

  /** Frees what `work` allocates, and wipes it, since it can be a witness. */
  function withScratch<T>(work: () => T): T {
    const start = free
    try {
      return work()
    } finally {
      bytesAt(start, free - start).fill(0)
      free = start
    }
  }

  function place(data: Uint8Array | Uint32Array): number {
    const address = allocate(data.byteLength)
    bytesAt(address, data.byteLength).set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength))
    return address
  }

  const word = allocate(32)
  /** Stores `value × factor / R`, or without a factor the plain number. */
  function write(field: FieldName, address: number, value: bigint, factor = 0) {
    const view = new DataView(run.memory.buffer, word, 32)
    for (let at = 0; at < 4; at++) view.setBigUint64(8 * at, value >> BigInt(64 * at), true)
    run[`unpack${field}`](address, word, 1, factor)
    return address
  }
  const plain = (value: bigint) => write('Fr', allocate(ELEMENT), value)

  /** The factor that brings `x × 2^shift` into the kernel's form of x. */
  const factorFor = (field: FieldName, shift = 0n) => plain((1n << (2n * MONTGOMERY_BITS - shift)) % MODULI[field])
  const [one, result] = [plain(1n), allocate(ELEMENT)]
  const fromPlain = { Fq: factorFor('Fq'), Fr: factorFor('Fr') }

  function read(field: FieldName, address: number): bigint {
    run[`scale${field}`](result, address, one)
    return new Uint32Array(run.memory.buffer, result, 9).reduceRight((high, limb) => (high << 29n) | BigInt(limb), 0n)
  }
  const set = (field: FieldName, address: number, value: bigint) => write(field, address, value, fromPlain[field])

  return {
    run,
    allocate,
    withScratch,
    place,
    plain,
    factorFor,
    fromPlain,
    /** The plain number 1. */
    one,
    read,
    set,
    setPlain: (address: number, value: bigint) => write('Fr', address, value),
    elements(field: FieldName, values: readonly bigint[]): number {
      const address = allocate(values.length * ELEMENT)
      for (const [at, value] of values.entries()) set(field, address + at * ELEMENT, value)
      return address
    },
  }
}
