import { existsSync } from 'node:fs'
import { join } from 'node:path'
import type { Hex } from 'viem'
import { SHIPPED_KEYS } from '../node/paths.ts'
import { readNamedFile } from '../node/platform.ts'
import { randomBytes, sha256Hex, wordHex } from '../protocol/bytes.ts'
import { type Circuit, MAX_INPUTS } from '../protocol/circuits.ts'
import { GhostError } from '../protocol/error.ts'
import { randomField } from '../protocol/field.ts'
import { deriveKeys, ENTROPY_LENGTH } from '../protocol/keys.ts'
import { createNote } from '../protocol/memo.ts'
import { buildWitness, NO_OUTPUT, publicInputs, type SpendParts } from '../protocol/spend.ts'
import { buildManyWitness, type Input, manyPublicInputs } from '../protocol/spend-many.ts'
import { NoteTree } from '../protocol/tree.ts'
import type { Connection } from '../sdk/chain/connection.ts'
import { DEVNET_CHAIN_ID, requireContract } from '../sdk/config/deployment.ts'
import { GhostRedemptionVerifier, SpendManyVerifier } from '../sdk/generated/abis.ts'
import { DEVELOPMENT_KEY_HASHES, VERIFIER_TEMPLATES } from '../sdk/generated/verifier.ts'
import { prove } from '../sdk/prover/groth16.ts'
import type { ProvingFiles } from '../sdk/prover/prover.ts'
import { readCeremony } from './ceremony.ts'
import { VERIFIER_KEYS } from './deploy-contracts.ts'
import type { Values } from './fingerprint.ts'
import { verificationKeyOf } from './key-files.ts'
import { checkComplete, circuitsOf } from './transcript.ts'

/** The chain ids of the devnet, and the defaults of Anvil, Hardhat and Ganache. */
const LOCAL_CHAIN_IDS = [DEVNET_CHAIN_ID, 31337, 1337]

/** The URL is not enough, since a node of any chain can run on this machine. */
export const isLocalChain = (chainId: number, rpcUrl: string) =>
  LOCAL_CHAIN_IDS.includes(chainId) && ['127.0.0.1', 'localhost'].includes(new URL(rpcUrl).hostname)

export interface CircuitKey extends ProvingFiles {
  circuit: Circuit
  hash: Hex
}

/** The key of `spend`, and what else its folder holds. */
export interface Keys extends CircuitKey {
  folder: string
  isDevelopment: boolean
  /** The contributors' names, not counting the final beacon. */
  contributors: string[]
  /** Always of the same origin as the key of `spend`, since either key can forge a spend of any note. */
  spendMany?: CircuitKey
}

async function readKey(folder: string, circuit: Circuit): Promise<CircuitKey> {
  const provingKey = await readNamedFile(join(folder, `${circuit}.zkey`), 'proving key')
  const witnessGenerator = await readNamedFile(join(folder, `${circuit}.wasm`), 'proving program')
  return { circuit, provingKey, witnessGenerator, hash: await sha256Hex(provingKey) }
}

const isDevelopmentKey = ({ circuit, hash }: CircuitKey) => hash === DEVELOPMENT_KEY_HASHES[circuit]

/** The development keys, or those of a finished ceremony. A file that the ceremony did not make is ignored. */
export async function readKeys(folder = SHIPPED_KEYS): Promise<Keys> {
  const spend = await readKey(folder, 'spend')
  const isDevelopment = isDevelopmentKey(spend)
  const transcript = isDevelopment ? undefined : (await readCeremony(folder)).transcript
  if (transcript) checkComplete(transcript)
  const contributors = transcript?.contributions.flatMap(({ name, beacon }) => (beacon ? [] : name)) ?? []
  const keys = { ...spend, folder, isDevelopment, contributors }
  if (!(transcript ? circuitsOf(transcript).includes('spend-many') : existsSync(join(folder, 'spend-many.zkey'))))
    return keys

  const spendMany = await readKey(folder, 'spend-many')
  if (isDevelopmentKey(spendMany) !== isDevelopment)
    throw new GhostError(
      'CONFIG_INVALID',
      `${folder} holds a development key beside a key that is not one. Export the ceremony again, into an empty folder.`,
    )
  if (transcript) await readCeremony(folder, 'spend-many')
  return { ...keys, spendMany }
}

/** What the verifier's code holds of these files, by the names in its template. */
export async function verifierNumbers(files: ProvingFiles): Promise<Values> {
  const key = await verificationKeyOf(files.provingKey)
  const numbers: Record<string, string> = {
    provingKeyHash: await sha256Hex(files.provingKey),
    witnessGeneratorHash: await sha256Hex(files.witnessGenerator),
  }
  for (const [at, axis] of ['x', 'y'].entries()) {
    numbers[`alpha${axis}`] = key.vk_alpha_1[at]
    for (const [index, point] of key.IC.entries()) numbers[`IC${index}${axis}`] = point[at]
    // The imaginary part comes first.
    for (const name of ['beta', 'gamma', 'delta'])
      [numbers[`${name}${axis}2`], numbers[`${name}${axis}1`]] = key[`vk_${name}_2`][at]
  }
  return Object.fromEntries(Object.entries(numbers).map(([name, number]) => [name, wordHex(BigInt(number))]))
}

/** snarkjs's verifier with these numbers, as code to deploy. */
export const verifierCode = (numbers: Values, circuit: Circuit) =>
  VERIFIER_TEMPLATES[circuit].replace(/\{(\w+)\}/g, (_, name) => (numbers[name] as Hex).slice(2)) as Hex

/** The witness of a reveal of as many made-up notes as the circuit takes. */
async function madeUpReveal(circuit: Circuit, scope: bigint) {
  const keys = await deriveKeys(randomBytes(ENTROPY_LENGTH))
  const tag = randomField()
  const notes = await Promise.all(
    Array.from({ length: circuit === 'spend' ? 1 : MAX_INPUTS }, () => createNote(keys, keys, { value: 1n, tag })),
  )
  const tree = new NoteTree()
  for (const { leaf } of notes) tree.append(leaf)
  const inputs = notes.map((note, at): Input => ({ note, path: tree.path(at) })) as [Input, ...Input[]]
  const parts: SpendParts = { keys, amount: BigInt(notes.length), outputs: [NO_OUTPUT, NO_OUTPUT], scope, context: 1n }
  return circuit === 'spend' ? buildWitness({ ...parts, ...inputs[0] }) : buildManyWitness({ ...parts, inputs })
}

/** Checks with a real proof that these files can reveal, and that the verifier rejects a wrong proof. */
export async function tryVerifier({ client, network }: Connection, files: ProvingFiles, circuit: Circuit) {
  const witness = await madeUpReveal(circuit, network.scope)
  const { a, b, c } = await prove(witness, files, () => {})
  const call = {
    address: requireContract(network.deployment, VERIFIER_KEYS[circuit]),
    functionName: 'verifyProof',
  } as const
  const accepts = (signals: typeof witness) =>
    'nullifiers' in signals
      ? client.readContract({ ...call, abi: SpendManyVerifier, args: [a, b, c, manyPublicInputs(signals)] })
      : client.readContract({ ...call, abi: GhostRedemptionVerifier, args: [a, b, c, publicInputs(signals)] })
  if (!(await accepts(witness)))
    throw new GhostError(
      'PROVING_KEY_MISMATCH',
      'The verifier refuses a true proof made with this key, so nothing could be revealed. The chain needs the BN254 precompiles.',
    )
  if (await accepts({ ...witness, amount: witness.amount + 1n }))
    throw new GhostError('PROVING_KEY_MISMATCH', 'The verifier accepts a false proof.')
}
