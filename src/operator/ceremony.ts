// Groth16's phase 2, through snarkjs. A ceremony is a folder with a transcript and the key after each step.
import { createHash, randomBytes } from 'node:crypto'
import { existsSync } from 'node:fs'
import { mkdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { CIRCUIT } from '../node/paths.ts'
import { readNamedFile } from '../node/platform.ts'
import { sha256Hex } from '../protocol/bytes.ts'
import { GhostError } from '../protocol/error.ts'
import { parseName, tidy } from '../sdk/core/text.ts'
import { writeAtomically } from '../sdk/storage/files.ts'
import { checkKeyFolder, readShippedWitnessGenerator, verificationKeyOf } from './key-files.ts'
import { withSnarkjs } from './snarkjs.ts'
import { checkComplete, readTranscript, TRANSCRIPT, type Transcript } from './transcript.ts'

const MAX_NAME_LENGTH = 40
/** A folder with one of these must have all three. */
const EXPORTED = ['spend.zkey', 'spend.wasm', 'spend.vkey.json']
/** The limits of a beacon's iterations: snarkjs's minimum, and the most that a verifier can repeat in minutes. */
const ITERATIONS_LOG2 = { least: 10, most: 24 }

const invalid = (message: string, cause?: unknown) => new GhostError('CONFIG_INVALID', message, { cause })
const keyName = (step: number) => `${String(step).padStart(4, '0')}.zkey`
const inMemory = () => ({ type: 'mem' }) as unknown as string & { data: Uint8Array }
const readCircuit = () => readNamedFile(CIRCUIT, 'compiled circuit')
const asJson = (value: unknown) => `${JSON.stringify(value, null, 2)}\n`

/** snarkjs gives its reasons, and the contributions that it finds, only to a logger. */
function listener() {
  const heard = { errors: [] as string[], notes: [] as string[] }
  return {
    ...heard,
    error: (text: string) => heard.errors.push(text),
    info: (text: string) => heard.notes.push(text),
    warn() {},
    debug() {},
  }
}

/** Reads the file into memory, because snarkjs leaves files open, which is fatal in newer versions of Node. */
async function readPowers(path: string) {
  const powers = await readNamedFile(path, 'powers-of-tau file')
  return { powers: powers as never, hash: createHash('blake2b512').update(powers).digest('hex') }
}

/** Writes the key first, so that the transcript never names a key that is missing. */
async function record(folder: string, transcript: Omit<Transcript, 'key'>, key: Uint8Array): Promise<Transcript> {
  const recorded = { ...transcript, key: await sha256Hex(key) }
  await writeAtomically(join(folder, keyName(transcript.contributions.length)), key)
  await writeAtomically(join(folder, TRANSCRIPT), asJson(recorded))
  return recorded
}

/** From a ceremony's folder, or from what `exportKeys` made of it. */
export async function readCeremony(folder: string) {
  const transcript = await readTranscript(folder)
  const exported = join(folder, 'spend.zkey')
  const path = existsSync(exported) ? exported : join(folder, keyName(transcript.contributions.length))
  const key = await readNamedFile(path, 'ceremony’s newest key')
  if ((await sha256Hex(key)) !== transcript.key) throw invalid(`${path} is not the key that the transcript names.`)
  return { transcript, key }
}

export async function startCeremony(folder: string, powersPath: string): Promise<Transcript> {
  if (existsSync(join(folder, TRANSCRIPT))) throw invalid(`${folder} already holds a ceremony.`)
  const [circuit, { powers, hash: powersOfTau }] = [await readCircuit(), await readPowers(powersPath)]
  const [key, logger] = [inMemory(), listener()]
  await withSnarkjs(({ zKey }) => zKey.newZKey(circuit as never, powers, key, logger)).catch((error) =>
    logger.error(error.message),
  )
  if (logger.errors.length > 0)
    throw invalid(
      `${powersPath} is not a BN254 powers-of-tau file of at least 2^13 that is prepared for phase 2. snarkjs says: ${logger.errors[0]}`,
    )
  const start = { format: 'ghostlight-ceremony', version: 1, circuit: await sha256Hex(circuit), powersOfTau } as const
  return record(folder, { ...start, contributions: [] }, key.data)
}

/** `mixedIn` is added to the system's randomness. Neither is stored. */
export const contribute = (folder: string, name: string, mixedIn = '') =>
  extend(folder, { name: parseName(name, 'name', MAX_NAME_LENGTH) }, mixedIn)

export function applyBeacon(folder: string, typed: string, iterationsLog2: number) {
  const value = tidy(typed).toLowerCase().replace(/^0x/, '')
  if (!/^([0-9a-f]{2}){16,128}$/.test(value))
    throw new GhostError(
      'INVALID_INPUT',
      'A beacon is 16 to 128 bytes in hex, such as the hash of a block that was agreed on before it was mined.',
    )
  if (!(iterationsLog2 >= ITERATIONS_LOG2.least && iterationsLog2 <= ITERATIONS_LOG2.most))
    throw new GhostError(
      'INVALID_INPUT',
      `The iterations’ exponent is from ${ITERATIONS_LOG2.least} to ${ITERATIONS_LOG2.most}.`,
    )
  return extend(folder, { name: 'beacon', beacon: { value, iterationsLog2 } })
}

async function extend(folder: string, step: Omit<Transcript['contributions'][number], 'hash'>, mixedIn = '') {
  const { transcript, key } = await readCeremony(folder)
  const { contributions } = transcript
  const { name, beacon } = step
  if (contributions.at(-1)?.beacon) throw invalid('This ceremony has had its beacon, and is finished.')
  if (beacon) checkComplete({ ...transcript, contributions: [...contributions, { ...step, hash: '' }] })
  const next = inMemory()
  const hash: Uint8Array = await withSnarkjs(({ zKey }) =>
    beacon
      ? zKey.beacon(key as never, next, name, beacon.value, beacon.iterationsLog2)
      : zKey.contribute(key as never, next, name, randomBytes(64).toString('hex') + mixedIn),
  )
  return record(
    folder,
    { ...transcript, contributions: [...contributions, { ...step, hash: Buffer.from(hash).toString('hex') }] },
    next.data,
  )
}

/** The contributions that a key itself holds, from what snarkjs says while it verifies: newest first. */
function contributionsIn(notes: string[]): Transcript['contributions'] {
  const found: Transcript['contributions'] = []
  for (const [at, note] of notes.entries()) {
    const [, name, hash] = /^contribution #\d+ (.*):\n([\s0-9a-f]+)$/.exec(note) ?? []
    if (name === undefined || !hash) continue
    const value = /^Beacon generator: (\w+)/.exec(notes[at + 1] ?? '')?.[1]
    const beacon = value ? { value, iterationsLog2: Number(/\d+$/.exec(notes[at + 2] ?? '')) } : undefined
    found.unshift({ name, hash: hash.replace(/\s/g, ''), beacon })
  }
  return found
}

/** Recomputes the key from the circuit and the powers of tau, and compares the transcript and any exported files with it. */
export async function verifyCeremony(folder: string, powersPath: string) {
  const { transcript, key } = await readCeremony(folder)
  const circuit = await readCircuit()
  if ((await sha256Hex(circuit)) !== transcript.circuit)
    throw invalid('This ceremony is for another circuit than this release’s.')
  if (EXPORTED.some((name) => existsSync(join(folder, name)))) await checkKeyFolder(folder, key)
  const { powers, hash } = await readPowers(powersPath)
  if (hash !== transcript.powersOfTau)
    throw invalid(`${powersPath} is not the powers-of-tau file that the transcript names.`)
  const logger = listener()
  const isValid = await withSnarkjs(({ zKey }) =>
    zKey.verifyFromR1cs(circuit as never, powers, key as never, logger),
  ).catch(() => false)
  if (isValid !== true)
    throw invalid(`The key does not follow from the circuit and its contributions. ${logger.errors[0] ?? ''}`.trim())
  const line = ({ name, hash, beacon }: Transcript['contributions'][number]) => [
    name,
    hash,
    beacon?.value,
    beacon?.iterationsLog2,
  ]
  if (JSON.stringify(contributionsIn(logger.notes).map(line)) !== JSON.stringify(transcript.contributions.map(line)))
    throw invalid('The transcript lists other contributions than the key holds.')
  return { transcript, key }
}

/** Writes what a deployment serves under `zk/`, once the ceremony is finished and verified. */
export async function exportKeys(folder: string, powersPath: string, out: string): Promise<Transcript> {
  checkComplete(await readTranscript(folder))
  if (existsSync(join(out, 'spend.zkey')))
    throw invalid(`${out} already holds a key. A deployment may need it, so choose another folder.`)
  const { transcript, key } = await verifyCeremony(folder, powersPath)
  const files = {
    [TRANSCRIPT]: asJson(transcript),
    'spend.vkey.json': asJson(await verificationKeyOf(key)),
    'spend.wasm': await readShippedWitnessGenerator(),
    'spend.zkey': key,
  }
  await mkdir(out, { recursive: true })
  for (const [name, content] of Object.entries(files)) await writeFile(join(out, name), content)
  return transcript
}
