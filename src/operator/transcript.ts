import { join } from 'node:path'
import * as z from 'zod/mini'
import { readNamedFile } from '../node/platform.ts'
import { GhostError } from '../protocol/error.ts'
import { hashSchema } from '../sdk/core/schemas.ts'
import { parseJsonFile } from '../sdk/core/text.ts'

export const TRANSCRIPT = 'transcript.json'

const blake2b = z.string().check(z.regex(/^[0-9a-f]{128}$/))

const transcriptSchema = z.object({
  format: z.literal('ghostlight-ceremony'),
  version: z.literal(1),
  /** SHA-256 of the constraint system. */
  circuit: hashSchema,
  /** BLAKE2b-512, as powers-of-tau files are published with. */
  powersOfTau: blake2b,
  /** SHA-256 of the newest key. */
  key: hashSchema,
  contributions: z.array(
    z.object({
      name: z.string(),
      /** The hash that the contributor was shown, by which they can find their contribution. */
      hash: blake2b,
      beacon: z.optional(z.object({ value: z.string(), iterationsLog2: z.int() })),
    }),
  ),
})

export type Transcript = z.infer<typeof transcriptSchema>

export async function readTranscript(folder: string): Promise<Transcript> {
  const content = await readNamedFile(join(folder, TRANSCRIPT), 'ceremony’s transcript')
  return parseJsonFile(content, { name: 'transcript', code: 'CONFIG_INVALID', version: 1, schema: transcriptSchema })
}

/** A beacon's secret is public, so only a contribution before it keeps anyone from forging proofs. */
export function checkComplete({ contributions }: Transcript) {
  if (contributions.every(({ beacon }) => beacon))
    throw new GhostError(
      'CONFIG_INVALID',
      'Nobody has contributed to this ceremony, so anyone could forge proofs with its key.',
    )
  if (!contributions.at(-1)?.beacon)
    throw new GhostError('CONFIG_INVALID', 'This ceremony is not finished: it ends with a beacon.')
}
