import { readTextFile } from '../node/platform.ts'
import { GhostError } from '../sdk/client/shared-exports.ts'
import type { Disclosed } from '../sdk/client/types.ts'
import { command, type Flags } from './command.ts'
import { openAccount, openChain } from './open.ts'
import { amountText, factsText, PROGRESS, print, table, tell } from './terminal.ts'

export const disclose = command(
  'disclose',
  'Print a file that proves a private payment, or where a spend came from',
  'disclose sent-1234567890 > proof.json',
  'deployment',
  'account',
)
  .argument('<id>', 'from `history`')
  .option('--source', 'for a payment that you sent, prove where it came from instead')
  .action(async (typed: string, flags: Flags & { source?: boolean }) => {
    const { account } = await openAccount(flags)
    const [item, other] = (await account.history(PROGRESS)).filter(({ id }) =>
      id.startsWith(typed.trim().toLowerCase()),
    )
    if (other) throw new GhostError('INVALID_INPUT', 'Several ids start like this. Give more of it.')
    const file = await account.disclose(item?.id ?? '', { source: flags.source })
    print(flags, JSON.parse(file), file.trimEnd())
    tell('Whoever reads this learns what it proves, and can pass it on.')
  })

function factsOf(facts: Disclosed): string {
  const shown = (amount: bigint) => amountText(amount, facts.token)
  if (facts.kind === 'payment')
    return `This payment is on the chain.\n${factsText({ Amount: shown(facts.amount), To: facts.to, Transaction: facts.transaction })}`
  const rows = [
    ...facts.spends.map(({ amount, fee, recipient, transaction }) => [
      amount > fee ? `Revealed ${shown(amount - fee)} to ${recipient}` : 'Spent in private',
      transaction,
    ]),
    ...facts.sources.map(({ commit, transaction }) => [
      commit ? `Committed ${shown(commit.amount)} by ${commit.sender}` : 'From a spend that this does not trace',
      transaction,
    ]),
  ]
  const lead =
    facts.sources.length > 1
      ? `The chain shows that the first spend below came from the ${facts.sources.length} notes at the end of the list.`
      : 'Each of these came from the next, as the chain shows.'
  return `${lead}\n${table(rows)}`
}

export const verify = command('verify', 'Check a disclosure against the chain', 'verify proof.json', 'deployment')
  .argument('<file>')
  .action(async (path: string, flags: Flags) => {
    const file = await readTextFile(path, 'disclosure')
    const facts = await (await openChain(flags)).ghostlight.verifyDisclosure(file, PROGRESS)
    const rule = facts.underPolicy ? ['The money is under a policy, which may keep it from being spent.'] : []
    const total = facts.parts && facts.kind === 'payment' ? [`In all: ${amountText(facts.amount, facts.token)}.`] : []
    print(flags, facts, [...(facts.parts ?? [facts]).map(factsOf), ...total, ...rule].join('\n'))
  })
