// Groth16's phase 2, through snarkjs. A ceremony is a folder with a transcript, and each circuit's key after each step.
// `pathOf` finds a compiled circuit. Only tests pass it, to use small ones.
import { createHash, randomBytes } from 'node:crypto'
import { existsSync } from 'node:fs'
import { mkdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { compiledCircuit } from '../node/paths.ts'
import { readNamedFile } from '../node/platform.ts'
import { sha256Hex } from '../protocol/bytes.ts'
import { CIRCUITS, type Circuit } from '../protocol/circuits.ts'
import { GhostError } from '../protocol/error.ts'
import { parseName, tidy } from '../sdk/core/text.ts'
import { writeAtomically } from '../sdk/storage/files.ts'
import { checkKeyFolder, readShippedWitnessGenerator, verificationKeyOf } from './key-files.ts'
import { withSnarkjs } from './snarkjs.ts'
import {
  type Contribution,
  checkComplete,
  circuitsOf,
  type Part,
  partOf,
  readTranscript,
  TRANSCRIPT,
  type Transcript,
  transcriptOf,
} from './transcript.ts'

const MAX_NAME_LENGTH = 40
/** The limits of a beacon's iterations: snarkjs's minimum, and the most that a verifier can repeat in minutes. */
const ITERATIONS_LOG2 = { least: 10, most: 24 }

const invalid = (message: string, cause?: unknown) => new GhostError('CONFIG_INVALID', message, { cause })
const keyName = (circuit: Circuit, step: number) =>
  `${String(step).padStart(4, '0')}${circuit === 'spend' ? '' : `.${circuit}`}.zkey`
const inMemory = () => ({ type: 'mem' }) as unknown as string & { data: Uint8Array }
const readCircuit = (path: string) => readNamedFile(path, 'compiled circuit')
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

/** The transcript names the file by BLAKE2b, and PSE's files are better known by this. */
export const powersSha256 = async (path: string) =>
  createHash('sha256')
    .update(await readNamedFile(path, 'powers-of-tau file'))
    .digest('hex')

/** One circuit's newest key, with what the transcript says about it. */
interface Stage {
  circuit: Circuit
  part: Omit<Part, 'key'>
  key: Uint8Array
}

/** Writes the keys first, so that the transcript never names a key that is missing. */
async function record(folder: string, powersOfTau: string, stages: Stage[]): Promise<Transcript> {
  const parts: Part[] = []
  for (const { circuit, part, key } of stages) {
    await writeAtomically(join(folder, keyName(circuit, part.contributions.length)), key)
    parts.push({ ...part, key: await sha256Hex(key) })
  }
  const transcript = transcriptOf(powersOfTau, parts)
  await writeAtomically(join(folder, TRANSCRIPT), asJson(transcript))
  return transcript
}

async function readStage(folder: string, transcript: Transcript, circuit: Circuit): Promise<Stage> {
  const part = partOf(transcript, circuit)
  if (!part) throw invalid(`The ceremony in ${folder} made no key for the ${circuit} circuit.`)
  const isExported = existsSync(join(folder, 'spend.zkey'))
  const path = join(folder, isExported ? `${circuit}.zkey` : keyName(circuit, part.contributions.length))
  const key = await readNamedFile(path, 'ceremony’s newest key')
  if ((await sha256Hex(key)) !== part.key) throw invalid(`${path} is not the key that the transcript names.`)
  return { circuit, part, key }
}

async function readStages(folder: string) {
  const transcript = await readTranscript(folder)
  const stages: Stage[] = []
  for (const circuit of circuitsOf(transcript)) stages.push(await readStage(folder, transcript, circuit))
  return { transcript, stages }
}

/** One circuit's key, from a ceremony's folder or from what `exportKeys` made of it. */
export async function readCeremony(folder: string, circuit: Circuit = 'spend') {
  const transcript = await readTranscript(folder)
  return { transcript, key: (await readStage(folder, transcript, circuit)).key }
}

/** Covers `spend-many` too, if the powers of tau are enough for it. */
export async function startCeremony(folder: string, powersPath: string, pathOf = compiledCircuit): Promise<Transcript> {
  if (existsSync(join(folder, TRANSCRIPT))) throw invalid(`${folder} already holds a ceremony.`)
  const { powers, hash: powersOfTau } = await readPowers(powersPath)
  const stages: Stage[] = []
  for (const circuit of CIRCUITS) {
    const [constraints, key, logger] = [await readCircuit(pathOf(circuit)), inMemory(), listener()]
    await withSnarkjs(({ zKey }) => zKey.newZKey(constraints as never, powers, key, logger)).catch((error) =>
      logger.error(error.message),
    )
    const [problem] = logger.errors
    if (circuit === 'spend-many' && problem?.startsWith('circuit too big')) break
    if (problem !== undefined)
      throw invalid(
        `${powersPath} is not a BN254 powers-of-tau file of at least 2^13 that is prepared for phase 2. snarkjs says: ${problem}`,
      )
    stages.push({ circuit, part: { circuit: await sha256Hex(constraints), contributions: [] }, key: key.data })
  }
  return record(folder, powersOfTau, stages)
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

/** Adds one step to every circuit's key, each with randomness of its own. */
async function extend(folder: string, step: Omit<Contribution, 'hash'>, mixedIn = '') {
  const { transcript, stages } = await readStages(folder)
  const { name, beacon } = step
  if (transcript.contributions.at(-1)?.beacon) throw invalid('This ceremony has had its beacon, and is finished.')
  if (beacon) checkComplete({ contributions: [...transcript.contributions, { ...step, hash: '' }] })
  const extended: Stage[] = []
  for (const { circuit, part, key } of stages) {
    const next = inMemory()
    const hash: Uint8Array = await withSnarkjs(({ zKey }) =>
      beacon
        ? zKey.beacon(key as never, next, name, beacon.value, beacon.iterationsLog2)
        : zKey.contribute(key as never, next, name, randomBytes(64).toString('hex') + mixedIn),
    )
    const contributions = [...part.contributions, { ...step, hash: Buffer.from(hash).toString('hex') }]
    extended.push({ circuit, part: { circuit: part.circuit, contributions }, key: next.data })
  }
  return record(folder, transcript.powersOfTau, extended)
}

/** The contributions that a key itself holds, from what snarkjs says while it verifies: newest first. */
function contributionsIn(notes: string[]): Contribution[] {
  const found: Contribution[] = []
  for (const [at, note] of notes.entries()) {
    const [, name, hash] = /^contribution #\d+ (.*):\n([\s0-9a-f]+)$/.exec(note) ?? []
    if (name === undefined || !hash) continue
    const value = /^Beacon generator: (\w+)/.exec(notes[at + 1] ?? '')?.[1]
    const beacon = value ? { value, iterationsLog2: Number(/\d+$/.exec(notes[at + 2] ?? '')) } : undefined
    found.unshift({ name, hash: hash.replace(/\s/g, ''), beacon })
  }
  return found
}

async function verifyKey({ circuit, part, key }: Stage, constraints: Uint8Array, powers: never) {
  const logger = listener()
  const isValid = await withSnarkjs(({ zKey }) =>
    zKey.verifyFromR1cs(constraints as never, powers, key as never, logger),
  ).catch(() => false)
  if (isValid !== true)
    throw invalid(
      `The key does not follow from the ${circuit} circuit and its contributions. ${logger.errors[0] ?? ''}`.trim(),
    )
  const line = ({ name, hash, beacon }: Contribution) => [name, hash, beacon?.value, beacon?.iterationsLog2]
  if (JSON.stringify(contributionsIn(logger.notes).map(line)) !== JSON.stringify(part.contributions.map(line)))
    throw invalid(`The transcript lists other contributions than the key holds, for the ${circuit} circuit.`)
}

/** A folder with one of a circuit's exported files must have all three, and the ceremony must cover that circuit. */
async function checkExported(folder: string, stages: Stage[]) {
  for (const circuit of CIRCUITS) {
    const found = ['zkey', 'wasm', 'vkey.json']
      .map((ending) => `${circuit}.${ending}`)
      .find((name) => existsSync(join(folder, name)))
    if (!found) continue
    const stage = stages.find((one) => one.circuit === circuit)
    if (!stage) throw invalid(`${found} is not from this ceremony, which made no key for the ${circuit} circuit.`)
    await checkKeyFolder(folder, stage.key, circuit)
  }
}

/** Recomputes each key from its circuit and the powers of tau, and compares the transcript and any exported files with it. */
export async function verifyCeremony(folder: string, powersPath: string, pathOf = compiledCircuit) {
  const { transcript, stages } = await readStages(folder)
  // The quick checks of both circuits come first, since recomputing a key takes long.
  for (const { circuit, part } of stages)
    if ((await sha256Hex(await readCircuit(pathOf(circuit)))) !== part.circuit)
      throw invalid(`This ceremony is for another circuit than this release’s ${circuit}.`)
  await checkExported(folder, stages)
  const { powers, hash } = await readPowers(powersPath)
  if (hash !== transcript.powersOfTau)
    throw invalid(`${powersPath} is not the powers-of-tau file that the transcript names.`)
  for (const stage of stages) await verifyKey(stage, await readCircuit(pathOf(stage.circuit)), powers)
  return { transcript, stages }
}

/** Writes what a deployment serves under `zk/`, once the ceremony is finished and verified. */
export async function exportKeys(
  folder: string,
  powersPath: string,
  out: string,
  pathOf = compiledCircuit,
): Promise<Transcript> {
  checkComplete(await readTranscript(folder))
  if (CIRCUITS.some((circuit) => existsSync(join(out, `${circuit}.zkey`))))
    throw invalid(`${out} already holds a key. A deployment may need it, so choose another folder.`)
  const { transcript, stages } = await verifyCeremony(folder, powersPath, pathOf)
  const files = new Map<string, string | Uint8Array>([[TRANSCRIPT, asJson(transcript)]])
  for (const { circuit, key } of stages) {
    files.set(`${circuit}.vkey.json`, asJson(await verificationKeyOf(key)))
    files.set(`${circuit}.wasm`, await readShippedWitnessGenerator(circuit))
    files.set(`${circuit}.zkey`, key)
  }
  await mkdir(out, { recursive: true })
  for (const [name, content] of files) await writeFile(join(out, name), content)
  return transcript
}
