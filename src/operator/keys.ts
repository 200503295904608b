import { join } from 'node:path'
import type { Hex } from 'viem'
import { SHIPPED_KEYS } from '../node/paths.ts'
import { readNamedFile } from '../node/platform.ts'
import { randomBytes, sha256Hex, wordHex } from '../protocol/bytes.ts'
import { GhostError } from '../protocol/error.ts'
import { randomField } from '../protocol/field.ts'
import { deriveKeys, ENTROPY_LENGTH } from '../protocol/keys.ts'
import { createNote } from '../protocol/memo.ts'
import { buildWitness, NO_OUTPUT, publicInputs } from '../protocol/spend.ts'
import { NoteTree } from '../protocol/tree.ts'
import type { Connection } from '../sdk/chain/connection.ts'
import { DEVNET_CHAIN_ID } from '../sdk/config/deployment.ts'
import { GhostRedemptionVerifier } from '../sdk/generated/abis.ts'
import { DEVELOPMENT_KEY_HASH, VERIFIER_TEMPLATE } from '../sdk/generated/verifier.ts'
import { prove } from '../sdk/prover/groth16.ts'
import type { ProvingFiles } from '../sdk/prover/prover.ts'
import { readCeremony } from './ceremony.ts'
import type { Values } from './fingerprint.ts'
import { verificationKeyOf } from './key-files.ts'
import { checkComplete } from './transcript.ts'

/** The chain ids of the devnet, and the defaults of Anvil, Hardhat and Ganache. */
const LOCAL_CHAIN_IDS = [DEVNET_CHAIN_ID, 31337, 1337]

/** The URL is not enough, since a node of any chain can run on this machine. */
export const isLocalChain = (chainId: number, rpcUrl: string) =>
  LOCAL_CHAIN_IDS.includes(chainId) && ['127.0.0.1', 'localhost'].includes(new URL(rpcUrl).hostname)

export interface Keys extends ProvingFiles {
  folder: string
  hash: Hex
  isDevelopment: boolean
  /** The contributors' names, not counting the final beacon. */
  contributors: string[]
}

/** The development key, or that of a finished ceremony. */
export async function readKeys(folder = SHIPPED_KEYS): Promise<Keys> {
  const provingKey = await readNamedFile(join(folder, 'spend.zkey'), 'proving key')
  const witnessGenerator = await readNamedFile(join(folder, 'spend.wasm'), 'proving program')
  const hash = await sha256Hex(provingKey)
  const files = { provingKey, witnessGenerator, folder, hash }
  if (hash === DEVELOPMENT_KEY_HASH) return { ...files, isDevelopment: true, contributors: [] }
  const { transcript } = await readCeremony(folder)
  checkComplete(transcript)
  return {
    ...files,
    isDevelopment: false,
    contributors: transcript.contributions.flatMap(({ name, beacon }) => (beacon ? [] : name)),
  }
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
export const verifierCode = (numbers: Values) =>
  VERIFIER_TEMPLATE.replace(/\{(\w+)\}/g, (_, name) => (numbers[name] as Hex).slice(2)) as Hex

/** Proves a made-up note, to check that these files can reveal and that the verifier rejects a wrong proof. */
export async function tryVerifier({ client, network }: Connection, files: ProvingFiles) {
  const keys = await deriveKeys(randomBytes(ENTROPY_LENGTH))
  const note = await createNote(keys, keys, { value: 1n, tag: randomField() })
  const tree = new NoteTree()
  tree.append(note.leaf)
  const witness = buildWitness({
    keys,
    note,
    path: tree.path(0),
    amount: 1n,
    outputs: [NO_OUTPUT, NO_OUTPUT],
    scope: network.scope,
    context: 1n,
  })
  const { a, b, c } = await prove(witness, files, () => {})
  const address = network.deployment.contractAddresses.GHOST_REDEMPTION_VERIFIER_ADDRESS
  const accepts = (signals: typeof witness) =>
    client.readContract({
      abi: GhostRedemptionVerifier,
      address,
      functionName: 'verifyProof',
      args: [a, b, c, publicInputs(signals)],
    })
  if (!(await accepts(witness)))
    throw new GhostError(
      'PROVING_KEY_MISMATCH',
      'The verifier refuses a true proof made with this key, so nothing could be revealed. The chain needs the BN254 precompiles.',
    )
  if (await accepts({ ...witness, amount: 2n }))
    throw new GhostError('PROVING_KEY_MISMATCH', 'The verifier accepts a false proof.')
}
