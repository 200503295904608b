import type { Bytes } from '../../protocol/bytes.ts'
import type { AnyWitness } from './prover.ts'

/** circom's interface. A value passes through a shared cell of eight 32-bit words. */
interface Generator {
  init(checksAsserts: number): void
  getWitnessSize(): number
  getWitness(wire: number): void
  setInputSignal(hashHigh: number, hashLow: number, position: number): void
  readSharedRWMemory(word: number): number
  writeSharedRWMemory(word: number, value: number): void
}

/** circom knows a signal by the FNV-1a hash of its name. */
function signalHash(name: string): [number, number] {
  const hash = [...name].reduce(
    (sum, letter) => BigInt.asUintN(64, (sum ^ BigInt(letter.charCodeAt(0))) * 0x100000001b3n),
    0xcbf29ce484222325n,
  )
  return [Number(hash >> 32n), Number(BigInt.asUintN(32, hash))]
}

/** Returns a function that gives every wire of the circuit, as 32 little-endian bytes each. */
export async function loadWitnessGenerator(program: Uint8Array) {
  const ignore = () => {}
  function exceptionHandler() {
    throw new Error('The inputs do not satisfy the circuit.')
  }
  const runtime = {
    exceptionHandler,
    printErrorMessage: ignore,
    writeBufferMessage: ignore,
    showSharedRWMemory: ignore,
  }
  const module = await WebAssembly.compile(program as Bytes)

  // An instance for each witness, so that no spend key stays behind in one that lives on.
  return async (witness: AnyWitness): Promise<Uint8Array> => {
    const generator = (await WebAssembly.instantiate(module, { runtime })).exports as unknown as Generator
    generator.init(0)
    for (const [name, given] of Object.entries(witness)) {
      for (const [position, value] of [given].flat(2).entries()) {
        for (let word = 0; word < 8; word++)
          generator.writeSharedRWMemory(word, Number(BigInt.asIntN(32, BigInt(value) >> BigInt(32 * word))))
        generator.setInputSignal(...signalHash(name), position)
      }
    }
    const wires = new Uint32Array(8 * generator.getWitnessSize())
    for (let wire = 0; 8 * wire < wires.length; wire++) {
      generator.getWitness(wire)
      for (let word = 0; word < 8; word++) wires[8 * wire + word] = generator.readSharedRWMemory(word)
    }
    return new Uint8Array(wires.buffer)
  }
}
