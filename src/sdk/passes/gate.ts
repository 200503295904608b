import { hmac } from '@noble/hashes/hmac.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { bytesToNumber, type Hex, hexToBytes, numberToBytes, recoverMessageAddress, toHex } from 'viem'
import { joinBytes, randomBytes } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import { audienceOf, type Label } from '../../protocol/label.ts'
import type { Connection } from '../chain/connection.ts'
import { requireContract } from '../deployment.ts'
import { withGhostErrors } from '../errors.ts'
import { AccessProofVerifier } from '../generated/abis.ts'
import { parseShowing, showingMessage } from './showing.ts'

/** Enough to unlock an account, sync and prove. */
const CHALLENGE_SECONDS = 600
const MAX_SHOWING_LENGTH = 8192
const MAX_REMEMBERED = 100_000

const denied = (message: string) => new GhostError('ACCESS_DENIED', message)

/**
 * For a server that lets in the holders of a pass. `origin` is the server's own, from its settings and never from a
 * request. Challenges are good in this process only, so a restart or a second process cannot accept a replay.
 */
export function createGate({ client, network, chain }: Connection, origin: string) {
  const verifier = requireContract(network.deployment, 'ACCESS_PROOF_VERIFIER_ADDRESS')
  const ownOrigin = new URL(origin).origin
  const secret = randomBytes(32)
  /** Used challenges, and when each can be forgotten. */
  const used = new Map<string, number>()
  const now = () => Math.floor(Date.now() / 1000)

  /** A challenge carries its own expiry and seal, so that giving out any number of them takes no memory. */
  const sealed = (head: Uint8Array) => toHex(joinBytes(head, hmac(sha256, secret, head).subarray(0, 16)))

  function takeChallenge(challenge: Hex) {
    const head = hexToBytes(challenge).subarray(0, 16)
    const expiresAt = bytesToNumber(head.subarray(0, 5))
    if (sealed(head) !== challenge) throw denied('This showing answers a challenge that was not given here.')
    if (expiresAt < now()) throw denied('This showing came too late. Ask for a new challenge.')
    if (used.has(challenge)) throw denied('This showing was used already.')
    for (const [old, forgetAt] of used) {
      if (forgetAt >= now()) break
      used.delete(old)
    }
    if (used.size >= MAX_REMEMBERED)
      throw new GhostError('BUSY', 'Too many showings came at once.', { retryable: true })
    used.set(challenge, now() + CHALLENGE_SECONDS)
  }

  return {
    challenge: (): Hex => sealed(joinBytes(numberToBytes(now() + CHALLENGE_SECONDS, { size: 5 }), randomBytes(11))),

    /** Throws ACCESS_DENIED unless `text` shows a valid pass of this class. Returns the challenge that it answers. */
    check: (text: string, { authority: issuer, dataHash }: Label) =>
      withGhostErrors(chain.id, async (): Promise<Hex> => {
        if (text.length > MAX_SHOWING_LENGTH) throw denied('This is too long to be a showing.')
        const { proof, publicInputs, presenter, holderNonce, signature, ...showing } = parseShowing(text)
        const challenge = showing.challenge.toLowerCase() as Hex
        // Before any waiting, so that of two racing copies only one goes on.
        takeChallenge(challenge)
        const signer = await recoverMessageAddress({ message: showingMessage(ownOrigin, challenge), signature }).catch(
          () => undefined,
        )
        if (signer !== presenter) throw denied('This showing was not signed for this site.')
        const isValid = await client.readContract({
          abi: AccessProofVerifier,
          address: verifier,
          functionName: 'verifyAccess',
          args: [
            proof.a,
            proof.b,
            proof.c,
            publicInputs,
            { issuer, dataHash, audience: audienceOf(ownOrigin), challenge, holderNonce, presenter },
          ],
        })
        if (!isValid) throw denied('This is not a valid pass for this site, or it was revoked.')
        return challenge
      }),
  }
}
