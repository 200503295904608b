import { GhostError } from '../sdk/client/shared-exports.ts'
import { command, type Flags } from './command.ts'
import { openAccount } from './open.ts'
import { paymentOf, tellIfRelative } from './plans.ts'
import { PROGRESS, print } from './terminal.ts'

export const request = command(
  'request',
  'Print a link that asks for a private payment to this account',
  'request 25 gUSDC',
  'deployment',
  'account',
  'site',
)
  .argument('[amount]', 'without it, the payer chooses')
  .argument('[token]', 'a listed symbol, or an address')
  .option('--reference <text>', 'up to 12 bytes, such as an invoice number, which the payment then carries')
  .action(async (amount: string | undefined, name: string | undefined, flags: Flags & { reference?: string }) => {
    if (amount !== undefined && name === undefined)
      throw new GhostError('INVALID_INPUT', 'Give an amount and a token, or neither.')
    const opened = await openAccount(flags)
    const payment = amount !== undefined && name !== undefined ? await paymentOf(opened, amount, name) : {}
    const link = await opened.account.requestPayment({ ...payment, reference: flags.reference }, PROGRESS)
    print(flags, { link }, link)
    tellIfRelative(link)
  })
