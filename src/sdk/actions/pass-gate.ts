import { hmac } from '@noble/hashes/hmac.js'
import { sha256 } from '@noble/hashes/sha2.js'
import { bytesToNumber, type Hex, hexToBytes, numberToBytes, recoverMessageAddress, toHex } from 'viem'
import { joinBytes, randomBytes } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import { audienceOf, type Label } from '../../protocol/label.ts'
import type { Connection } from '../chain/connection.ts'
import { requireContract } from '../config/deployment.ts'
import { withGhostErrors } from '../core/errors.ts'
import { AccessProofVerifier } from '../generated/abis.ts'
import { parsePresentation, presentationMessage } from './pass-presentation.ts'

/** Enough to unlock an account, sync and prove. */
const CHALLENGE_MILLISECONDS = 600_000
const TIME_BYTES = 6
const MAX_PRESENTATION_LENGTH = 8192
const MAX_REMEMBERED = 100_000

const denied = (message: string) => new GhostError('ACCESS_DENIED', message)
const issuedAt = (challenge: Hex) => bytesToNumber(hexToBytes(challenge).subarray(0, TIME_BYTES))

/**
 * For a server that lets in the holders of a pass. `origin` is the server's own, from its settings and never from a
 * request. Challenges are good in this process only, so a restart or a second process cannot accept a replay.
 * `capacity` is how many answered challenges the gate remembers.
 */
export function createGate({ client, network, chain }: Connection, origin: string, capacity = MAX_REMEMBERED) {
  const verifier = requireContract(network.deployment, 'ACCESS_PROOF_VERIFIER_ADDRESS')
  const ownOrigin = new URL(origin).origin
  const secret = randomBytes(32)
  /** Challenges that a valid presentation answered, in the order of the answers. */
  const used = new Set<Hex>()
  /** The gate may have forgotten challenges that were issued up to this time, so it refuses all of them. */
  let forgottenUntil = 0

  /** A challenge carries its own time of issue and seal, so that giving out any number of them takes no memory. */
  const sealed = (head: Uint8Array) => toHex(joinBytes(head, hmac(sha256, secret, head).subarray(0, 16)))
  const isTooOld = (challenge: Hex) =>
    issuedAt(challenge) <= Math.max(forgottenUntil, Date.now() - CHALLENGE_MILLISECONDS)

  function checkChallenge(challenge: Hex) {
    if (sealed(hexToBytes(challenge).subarray(0, 16)) !== challenge)
      throw denied('This showing answers a challenge that was not given here.')
    if (isTooOld(challenge)) throw denied('This showing came too late. Ask for a new challenge.')
    if (used.has(challenge)) throw denied('This showing was used already.')
  }

  /** A full memory shortens the life of challenges. Refusing new answers would let one holder lock everyone out. */
  function markUsed(challenge: Hex) {
    used.add(challenge)
    for (const oldest of used) {
      if (used.size <= capacity && !isTooOld(oldest)) break
      forgottenUntil = Math.max(forgottenUntil, issuedAt(oldest))
      used.delete(oldest)
    }
  }

  return {
    challenge: (): Hex =>
      sealed(joinBytes(numberToBytes(Date.now(), { size: TIME_BYTES }), randomBytes(16 - TIME_BYTES))),

    /** Throws ACCESS_DENIED unless `text` shows a valid pass of this class. Returns the challenge that it answers. */
    check: (text: string, { authority: issuer, dataHash }: Label) =>
      withGhostErrors(chain.id, async (): Promise<Hex> => {
        if (text.length > MAX_PRESENTATION_LENGTH) throw denied('This is too long to be a showing.')
        const { proof, publicInputs, presenter, holderNonce, signature, ...presentation } = parsePresentation(text)
        const challenge = presentation.challenge.toLowerCase() as Hex
        checkChallenge(challenge)
        const signer = await recoverMessageAddress({
          message: presentationMessage(ownOrigin, challenge),
          signature,
        }).catch(() => undefined)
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
        // Checked again with no wait before it is marked, so that only one of several racing copies gets in.
        checkChallenge(challenge)
        markUsed(challenge)
        return challenge
      }),
  }
}
