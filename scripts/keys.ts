// Rebuilds a circuit's development keys and its verifier: `npm run keys -- <circuit> [powers-of-tau-file]`.
import { randomBytes } from 'node:crypto'
import { copyFileSync, existsSync, writeFileSync } from 'node:fs'
import * as snarkjs from 'snarkjs'
import { CIRCUITS } from '../src/protocol/circuits.ts'
import { compileCircuit } from './lib/circom.ts'
import { verifierPath } from './lib/deployed-verifier.ts'
import { verifierSource } from './lib/verifier.ts'

const WORK = '.cache/keys'
const DOMAIN_POWERS = { spend: 13, 'spend-many': 15 }

const name = CIRCUITS.find((circuit) => circuit === process.argv[2])
if (!name) {
  console.error(`Name the circuit: ${CIRCUITS.join(' or ')}. New keys cannot spend from vaults that have the old ones.`)
  process.exit(2)
}
const zkey = `public/zk/${name}.zkey`

const entropy = () => randomBytes(64).toString('hex')

console.log('Compiling the circuit')
const circuit = compileCircuit(WORK, name)
// @ts-expect-error snarkjs exports `curves`, but its published types do not.
const curve = await snarkjs.curves.getCurveFromName('bn128')

const ptau = process.argv[3] ?? `${WORK}/${name}.ptau`
if (!process.argv[3] && !existsSync(ptau)) {
  console.log('Making powers of tau; this takes minutes')
  await snarkjs.powersOfTau.newAccumulator(curve, DOMAIN_POWERS[name], `${WORK}/empty.ptau`)
  await snarkjs.powersOfTau.contribute(`${WORK}/empty.ptau`, `${WORK}/contributed.ptau`, 'development', entropy())
  await snarkjs.powersOfTau.preparePhase2(`${WORK}/contributed.ptau`, ptau)
}

console.log('Running phase 2')
// snarkjs reports a bad powers-of-tau file only through its logger and this return value.
const logger = { error: console.error, warn: console.warn, info() {}, debug() {} }
if ((await snarkjs.zKey.newZKey(circuit.r1cs, ptau, `${WORK}/initial.zkey`, logger)) === -1) process.exit(1)
// Without a contribution delta equals gamma, and anybody can forge proofs.
await snarkjs.zKey.contribute(`${WORK}/initial.zkey`, zkey, 'development', entropy())

copyFileSync(circuit.wasm, `public/zk/${name}.wasm`)
writeFileSync(
  `public/zk/${name}.vkey.json`,
  `${JSON.stringify(await snarkjs.zKey.exportVerificationKey(zkey), null, 2)}\n`,
)
writeFileSync(verifierPath(name), await verifierSource(name))
await curve.terminate()
