import { GhostError } from '../../protocol/error.ts'

const MAX_KEY_LENGTH = 256

/** A key is compared letter for letter, so surrounding spaces, which a shell or a file easily adds, are dropped. */
export function parseIdempotencyKey(input: unknown): string {
  const key = typeof input === 'string' ? input.normalize('NFC').trim() : ''
  if (key !== '' && key.length <= MAX_KEY_LENGTH && !/\p{C}/u.test(key)) return key
  throw new GhostError(
    'INVALID_INPUT',
    `An idempotency key is a text of 1 to ${MAX_KEY_LENGTH} characters, on one line and with no hidden characters.`,
  )
}

export const keyReused = (how = 'was used for another transfer') =>
  new GhostError('INVALID_INPUT', `This idempotency key ${how}. Give each transfer a key of its own.`, {
    reason: 'KEY_REUSED',
  })
