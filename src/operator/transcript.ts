import { join } from 'node:path'
import * as z from 'zod/mini'
import { readNamedFile } from '../node/platform.ts'
import { CIRCUITS, type Circuit } from '../protocol/circuits.ts'
import { GhostError } from '../protocol/error.ts'
import { hashSchema } from '../sdk/core/schemas.ts'
import { parseJsonFile } from '../sdk/core/text.ts'

export const TRANSCRIPT = 'transcript.json'

const blake2b = z.string().check(z.regex(/^[0-9a-f]{128}$/))

const contributionSchema = z.object({
  name: z.string(),
  /** The hash that the contributor was shown, by which they can find their contribution. */
  hash: blake2b,
  beacon: z.optional(z.object({ value: z.string(), iterationsLog2: z.int() })),
})

const partSchema = z.object({
  /** SHA-256 of the constraint system. */
  circuit: hashSchema,
  /** SHA-256 of the newest key. */
  key: hashSchema,
  contributions: z.array(contributionSchema),
})

const shared = {
  format: z.literal('ghostlight-ceremony'),
  /** BLAKE2b-512, as powers-of-tau files are published with. */
  powersOfTau: blake2b,
}

/** The top level is about `spend`. A ceremony for it alone is still version 1, which the first release can continue. */
const transcriptSchema = z.discriminatedUnion('version', [
  z.object({ ...shared, version: z.literal(1), ...partSchema.shape }),
  z.object({ ...shared, version: z.literal(2), ...partSchema.shape, spendMany: partSchema }),
])

export type Transcript = z.infer<typeof transcriptSchema>
export type Contribution = z.infer<typeof contributionSchema>
/** What a transcript says about one circuit. */
export type Part = z.infer<typeof partSchema>

/** `parts` are in the order of `CIRCUITS`. */
export function transcriptOf(powersOfTau: string, parts: Part[]): Transcript {
  const [{ circuit, key, contributions }, spendMany] = parts as [Part, Part?]
  const transcript = { format: 'ghostlight-ceremony', version: 1, circuit, powersOfTau, contributions, key } as const
  return spendMany ? { ...transcript, version: 2, spendMany } : transcript
}

/** Undefined for a circuit that the ceremony leaves out. */
export function partOf(transcript: Transcript, circuit: Circuit): Part | undefined {
  if (circuit === 'spend') return transcript
  return transcript.version === 2 ? transcript.spendMany : undefined
}

export const circuitsOf = (transcript: Transcript) => CIRCUITS.filter((circuit) => partOf(transcript, circuit))

/** Who contributed, and with which beacon. The hashes differ from one circuit to the other. */
const stepsOf = ({ contributions }: Part) => JSON.stringify(contributions.map(({ name, beacon }) => [name, beacon]))

export async function readTranscript(folder: string): Promise<Transcript> {
  const content = await readNamedFile(join(folder, TRANSCRIPT), 'ceremony’s transcript')
  const transcript = parseJsonFile(content, {
    name: 'transcript',
    code: 'CONFIG_INVALID',
    version: 2,
    schema: transcriptSchema,
  })
  // Either key can forge a spend of any note, so the second must not have had fewer contributors than are shown.
  if (transcript.version === 2 && stepsOf(transcript.spendMany) !== stepsOf(transcript))
    throw new GhostError(
      'CONFIG_INVALID',
      'This transcript is not valid: its two circuits have different contributors.',
    )
  return transcript
}

/** A beacon's secret is public, so only a contribution before it keeps anyone from forging proofs. */
export function checkComplete({ contributions }: Pick<Part, 'contributions'>) {
  if (contributions.every(({ beacon }) => beacon))
    throw new GhostError(
      'CONFIG_INVALID',
      'Nobody has contributed to this ceremony, so anyone could forge proofs with its key.',
    )
  if (!contributions.at(-1)?.beacon)
    throw new GhostError('CONFIG_INVALID', 'This ceremony is not finished: it ends with a beacon.')
}
