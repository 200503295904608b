// A process that ends as soon as its relayed spend has landed shows the RPC node which block that was.
import { isReadingSteadily } from '../sdk/client/internal/cli.ts'
import { tell } from './terminal.ts'

const CHECK_MILLISECONDS = 100

/** Keeps the process alive to the end of the scanner's steady reading. Scripts and the devnet must ask for that. */
export function lingerAfterRelaying() {
  const setting = process.env.GHOSTLIGHT_LINGER
  const isAttended = process.stdout.isTTY && !process.argv.some((word) => word === '--yes' || word === '-y')
  const isReading = () => isReadingSteadily({ countDevnet: !!setting })
  if (!isReading() || (setting ? setting === '0' : !isAttended)) return
  tell(
    'Reading the chain for up to 90 seconds more, so that the RPC node cannot tell which spend was yours. Ctrl-C is safe.',
  )
  const timer = setInterval(() => isReading() || clearInterval(timer), CHECK_MILLISECONDS)
}
