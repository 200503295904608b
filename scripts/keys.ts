// Rebuilds the development keys and the verifier: `npm run keys [-- powers-of-tau-file]`.
import { randomBytes } from 'node:crypto'
import { copyFileSync, existsSync, writeFileSync } from 'node:fs'
import * as snarkjs from 'snarkjs'
import { compileCircuit } from './lib/circom.ts'
import { VERIFIER_PATH, verifierSource } from './lib/verifier.ts'

const WORK = '.cache/keys'
const DOMAIN_POWER = 13
const ZKEY = 'public/zk/spend.zkey'
const WASM = 'public/zk/spend.wasm'

const entropy = () => randomBytes(64).toString('hex')

console.log('Compiling the circuit')
const circuit = compileCircuit(WORK)
// @ts-expect-error snarkjs exports `curves`, but its published types do not.
const curve = await snarkjs.curves.getCurveFromName('bn128')

const ptau = process.argv[2] ?? `${WORK}/development.ptau`
if (!process.argv[2] && !existsSync(ptau)) {
  console.log('Making powers of tau; this takes minutes')
  await snarkjs.powersOfTau.newAccumulator(curve, DOMAIN_POWER, `${WORK}/empty.ptau`)
  await snarkjs.powersOfTau.contribute(`${WORK}/empty.ptau`, `${WORK}/contributed.ptau`, 'development', entropy())
  await snarkjs.powersOfTau.preparePhase2(`${WORK}/contributed.ptau`, ptau)
}

console.log('Running phase 2')
// snarkjs reports a bad powers-of-tau file only through its logger and this return value.
const logger = { error: console.error, warn: console.warn, info() {}, debug() {} }
if ((await snarkjs.zKey.newZKey(circuit.r1cs, ptau, `${WORK}/initial.zkey`, logger)) === -1) process.exit(1)
// Without a contribution delta equals gamma, and anybody can forge proofs.
await snarkjs.zKey.contribute(`${WORK}/initial.zkey`, ZKEY, 'development', entropy())

copyFileSync(circuit.wasm, WASM)
writeFileSync(
  'public/zk/spend.vkey.json',
  `${JSON.stringify(await snarkjs.zKey.exportVerificationKey(ZKEY), null, 2)}\n`,
)
writeFileSync(VERIFIER_PATH, await verifierSource(ZKEY, WASM))
await curve.terminate()
