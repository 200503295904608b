// A process that ends as soon as its relayed spend has landed shows the RPC node which block that was.
import { isReadingSteadily } from '../sdk/client/internal/cli.ts'
import { tell } from './terminal.ts'

const CHECK_MILLISECONDS = 100

/** Keeps the process alive to the end of the scanner's steady reading. Scripts wait only if they ask to. */
export function lingerAfterRelaying() {
  const setting = process.env.GHOSTLIGHT_LINGER
  if (!isReadingSteadily() || (setting ? setting === '0' : !process.stderr.isTTY)) return
  tell('Reading the chain for a minute or so, so that the RPC node cannot tell which spend was yours. Ctrl-C is safe.')
  const timer = setInterval(() => isReadingSteadily() || clearInterval(timer), CHECK_MILLISECONDS)
}
