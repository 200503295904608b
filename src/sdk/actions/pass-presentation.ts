import { type Hex, toHex } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import * as z from 'zod/mini'
import { randomBytes } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import { audienceOf, type Label, labelTagOf, presentationContextOf, presentationScopeOf } from '../../protocol/label.ts'
import { NO_OUTPUT } from '../../protocol/spend.ts'
import type { AccountView } from '../account/view.ts'
import { addressSchema, hashSchema, hexSchema, integerBelow } from '../core/schemas.ts'
import { parseJsonFile } from '../core/text.ts'
import { type Session, signerOf, syncAccount } from '../operations/session.ts'
import type { ProofOptions } from '../prover/prover.ts'

/** What a site asks of a holder. */
export interface ShowRequest {
  pass: Label
  challenge: Hex
  /** Where the presentation goes. Its origin is the audience, so a presentation is of no use to any other site. */
  returnTo: string
}

const noSuchPass = () => new GhostError('NOTE_UNAVAILABLE', 'This account holds no such pass.')

const word = integerBelow(2n ** 256n)
const pair = z.tuple([word, word])
const presentationSchema = z.object({
  version: z.literal(1),
  proof: z.object({ a: pair, b: z.tuple([pair, pair]), c: pair }),
  publicInputs: z.tuple([word, word, word, word, word, word, word, word]),
  challenge: hashSchema,
  holderNonce: hashSchema,
  presenter: addressSchema,
  signature: hexSchema,
})

export const parsePresentation = (text: string) =>
  parseJsonFile(text, { name: 'showing', code: 'ACCESS_DENIED', version: 1, schema: presentationSchema })

/** What the presenter signs. */
export const presentationMessage = (origin: string, challenge: Hex) =>
  `Ghostlight pass for ${origin}\n${challenge.toLowerCase()}`

/** The account's pass with this label, and the class that it hides in. It throws unless the pass is valid. */
export function heldPass({ notes, classes }: AccountView, pass: Label) {
  const wanted = labelTagOf(pass)
  const [note, noteClass] = [notes.find(({ tag }) => tag === wanted), classes.find(({ tag }) => tag === wanted)]
  if (!note || !noteClass) throw noSuchPass()
  if (noteClass.isRevoked) throw new GhostError('ACCESS_DENIED', 'Its issuer has revoked this pass.')
  return { note, noteClass }
}

/** Proves that the account holds a pass of this class, without saying which. `session` is on the passes' vault. */
export async function showPass(
  session: Session,
  { pass, challenge, returnTo }: ShowRequest,
  options: ProofOptions = {},
): Promise<string> {
  const { connection, scanner, prover } = session
  const signer = signerOf(session)
  await prover.check(options)
  const { note } = heldPass(await syncAccount(session, { signal: options.signal }), pass)
  const [path] = await scanner.paths([note.leaf])
  if (!path) throw noSuchPass()

  const { origin } = new URL(returnTo)
  // Both are new each time, so that nothing in two presentations is the same.
  const [presenter, holderNonce] = [privateKeyToAccount(generatePrivateKey()), toHex(randomBytes(32))]
  const proved = await signer.prove(
    {
      note,
      path,
      amount: 1n,
      outputs: [NO_OUTPUT, NO_OUTPUT],
      scope: presentationScopeOf(connection.chain.id, connection.network.vault, {
        audience: audienceOf(origin),
        challenge,
        holderNonce,
      }),
      context: presentationContextOf(presenter.address),
    },
    options,
  )
  const presentation = {
    version: 1,
    ...proved,
    challenge,
    holderNonce,
    presenter: presenter.address,
    signature: await presenter.signMessage({ message: presentationMessage(origin, challenge) }),
  }
  return JSON.stringify(presentation, (_, value) => (typeof value === 'bigint' ? String(value) : value))
}
