import { GhostError } from '../../protocol/error.ts'
import { COMMON_PASSWORDS } from '../generated/common-passwords.ts'

const RUNS = ['01234567890', 'abcdefghijklmnopqrstuvwxyz', 'qwertyuiopasdfghjklzxcvbnm', 'ghostlight'].flatMap(
  (run) => [run, [...run].reverse().join('')],
)

const isGuessable = (text: string) =>
  text.length >= 4 &&
  (` ${COMMON_PASSWORDS} `.includes(` ${text} `) ||
    /^(.{1,4})\1+$/su.test(text) ||
    RUNS.some((run) => run.includes(text)))

/** Refuses what a thief with the encrypted account would try first: a common password, also with a short ending. */
export function checkNotCommon(password: string) {
  const text = password.normalize('NFKC').toLowerCase().replace(/\s/g, '')
  if (
    [0, 1, 2, 3, 4, 5].some(
      (cut) => /^[^\p{L}]*$/u.test(text.slice(text.length - cut)) && isGuessable(text.slice(0, text.length - cut)),
    )
  )
    throw new GhostError(
      'INVALID_INPUT',
      'This is one of the most common passwords, so it would be guessed at once. Try a few unrelated words.',
    )
}
