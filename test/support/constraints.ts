// A circuit's constraints, for tests that check witnesses as a forger would make them.
import { readFileSync } from 'node:fs'
import * as snarkjs from 'snarkjs'
import { afterAll } from 'vitest'
import { compileCircuit } from '../../scripts/lib/circom.ts'
import { FIELD } from '../../src/protocol/field.ts'

export const wiresIn = (constraint) => new Set(constraint.flat().map(([wire]) => wire))

export async function loadConstraints(name) {
  const circuit = compileCircuit(`.cache/circuit-test/${name}`, name)
  const r1cs = await snarkjs.r1cs.exportJson(circuit.r1cs)
  afterAll(async () => (await snarkjs.curves.getCurveFromName('bn128')).terminate())

  // A forger does not run the witness generator's assertions, so they prove nothing. Each ends in
  // `i32.const 4; return; end`. With the first two turned into `nop`s, only the constraints are left to refuse.
  const unchecked = readFileSync(circuit.wasm)
  const ABORT = Buffer.from('41040f0b', 'hex')
  for (let at = unchecked.indexOf(ABORT); at >= 0; at = unchecked.indexOf(ABORT, at)) unchecked.fill(0x01, at, at + 3)

  async function wiresOf(input, wasm = unchecked) {
    const file = { type: 'mem' }
    await snarkjs.wtns.calculate(input, wasm, file)
    return snarkjs.wtns.exportJson(file)
  }

  const constraints = r1cs.constraints.map((sides) =>
    sides.map((terms) => Object.entries(terms).map(([wire, factor]) => [Number(wire), BigInt(factor)])),
  )
  const constraintsOn = Array.from({ length: r1cs.nVars }, () => [])
  for (const constraint of constraints) for (const wire of wiresIn(constraint)) constraintsOn[wire].push(constraint)

  function broken(wires, among = constraints) {
    const sum = (terms) => terms.reduce((total, [wire, factor]) => total + factor * wires[wire], 0n)
    return among.filter(([a, b, c]) => (sum(a) * sum(b) - sum(c)) % FIELD !== 0n)
  }

  // Signals that the optimiser kept. Anonymous components lose the source position in their names.
  const signals = readFileSync(circuit.symbols, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','))
    .map(([, wire, , name]) => ({ wire: Number(wire), name: name.replace(/^main\.|_\d+_\d+/g, '') }))
    .filter(({ wire }) => wire > 0)
  const wireOf = (name) => signals.find((signal) => signal.name === name).wire
  const wiresLike = (pattern) => signals.filter(({ name }) => pattern.test(name)).map(({ wire }) => wire)

  /** Checks that the proving key holds these constraints. C is only in its curve points, which a real proof exercises. */
  async function compareWithKey() {
    const zkey = await snarkjs.zKey.exportJson(`public/zk/${name}.zkey`)
    // snarkjs adds a row for the constant and each public input, which is why so many rows must stay free.
    const added = Array.from({ length: r1cs.nPubInputs + 1 }, (_, signal) => [{ [signal]: '1' }, {}])
    const missing = new Set(
      [...r1cs.constraints, ...added].flatMap((row, constraint) =>
        [0, 1].flatMap((matrix) =>
          Object.entries(row[matrix]).map(([signal, value]) => [matrix, constraint, signal, value].join()),
        ),
      ),
    )
    const extra = zkey.ccoefs.filter(
      ({ matrix, constraint, signal, value }) => !missing.delete([matrix, constraint, signal, value].join()),
    )
    const { nVars, nPublic, domainSize } = zkey
    return { nVars, nPublic, domainSize, missing: missing.size, extra: extra.length }
  }

  return { circuit, r1cs, constraints, constraintsOn, broken, wiresOf, wireOf, wiresLike, compareWithKey }
}
