import { formatTime, parseLocalTime, tidy } from '../sdk/client/internal/cli.ts'
import { GhostError } from '../sdk/client/shared-exports.ts'
import type { NewPolicy, PolicyNote } from '../sdk/client/types.ts'
import { COMMITTING, command, type Flags, group, repeated, SPENDING, wholeUpTo } from './command.ts'
import { openAccount, openChain, withAccount } from './open.ts'
import { commitRequestOf, finish, finishSpend, spendAmountOf } from './plans.ts'
import { policyText } from './subjects.ts'
import { amountText, PROGRESS, print, printList } from './terminal.ts'

const MAX_THRESHOLD = 16

const usage = (message: string) => new GhostError('INVALID_INPUT', message)

/** `2030-01-31T09:00` in this machine's time zone, or with `Z` after it in UTC. */
function parseTime(typed: string | undefined): number | undefined {
  if (typed === undefined) return undefined
  const utc = /^(\d{4}-\d\d-\d\dT\d\d:\d\d)(:\d\d)?Z$/.exec(tidy(typed))
  if (!utc) return parseLocalTime(typed)
  const time = new Date(utc[0])
  // JavaScript reads 31 February as a day in March.
  if (time.getTime() > 0 && time.toISOString().startsWith(utc[1] as string)) return time.getTime() / 1000
  throw usage('There is no such date and time.')
}

interface PolicyFlags {
  notBefore?: string
  expires?: string
  onlyTo?: string[]
  witness?: string[]
  threshold?: number
  policy?: string
  params?: string
}

function policyFrom({ notBefore, expires, onlyTo, witness, threshold, policy, params }: PolicyFlags): NewPolicy {
  const given: NewPolicy[] = []
  if (!witness !== (threshold === undefined)) throw usage('--witness and --threshold go together.')
  if (params !== undefined && policy === undefined) throw usage('--params goes with --policy.')
  if ((notBefore ?? expires) !== undefined)
    given.push({ kind: 'timelock', notBefore: parseTime(notBefore), notAfter: parseTime(expires) })
  if (onlyTo) given.push({ kind: 'destinations', allowed: onlyTo })
  if (witness) given.push({ kind: 'witnesses', witnesses: witness, threshold: threshold as number })
  if (policy !== undefined) given.push({ kind: 'custom', policyId: policy, policyParams: params })
  if (given[0] && given.length === 1) return given[0]
  throw usage('Give exactly one policy: --not-before or --expires, --only-to, --witness, or --policy.')
}

const commit = command(
  'commit',
  'Commit tokens under a policy, which nobody can change afterwards',
  'policy commit 100 gUSDC --not-before 2030-01-31T09:00',
  ...COMMITTING,
)
  .argument('<amount>', 'a number, or “max” for all that the wallet holds')
  .argument('<token>', 'a listed symbol, or an address')
  .option('--not-before <time>', 'lock it until then: 2030-01-31T09:00 in local time, or with Z after it in UTC')
  .option('--expires <time>', 'destroy whatever is not revealed by then')
  .option('--only-to <address>', 'allow reveals to this address only; may be repeated', repeated)
  .option('--witness <address>', 'someone who can approve a reveal; may be repeated', repeated)
  .option('--threshold <count>', 'how many of the witnesses must approve', wholeUpTo(MAX_THRESHOLD))
  .option('--policy <address>', 'a custom policy’s contract')
  .option('--params <hex>', 'the custom policy’s parameters, ABI-encoded')
  .action((amount: string, name: string, flags: Flags & PolicyFlags) => {
    const policy = policyFrom(flags)
    return withAccount(flags, async (opened) => {
      const request = await commitRequestOf(flags, opened, amount, name)
      const plan = await opened.account.policies.planCommit({ ...request, policy }, PROGRESS)
      await finish(flags, plan, { Wallet: request.wallet.account.address })
    })
  })

function statusText({ status, opensAt = 0, received }: PolicyNote) {
  const text = status === 'locked' ? `locked until ${formatTime(opensAt)}` : status
  return received ? `${text}; sent to you, and no payment until revealed` : text
}

const list = command('list', 'List the account’s money under a policy', 'policy list', 'deployment', 'account').action(
  async (flags: Flags) => {
    const notes = await (await openAccount(flags)).account.policies.list(PROGRESS)
    const rows = notes.map((note) => [
      note.id,
      amountText(note.amount, note.token),
      statusText(note),
      policyText(note.policy),
    ])
    printList(flags, { notes }, ['Id', 'Amount', 'Status', 'Policy'], rows, 'Nothing is held under a policy.')
  },
)

const reveal = command(
  'reveal',
  'Send money under a policy to a public address. The rest stays under the policy',
  'policy reveal 3f9c… max --to 0x70997970C51812dc3A010C7d01b50e0d17dc79C8',
  ...SPENDING,
  'gasDrop',
)
  .argument('<id>', 'from `policy list`')
  .argument('<amount>', 'a number, or “max” for all of it after the fee')
  .requiredOption('--to <address>', 'the recipient')
  .action((note: string, typed: string, flags: Flags & { to: string }) =>
    withAccount(flags, async ({ account, context }) => {
      const { token } = await account.policies.get(note, PROGRESS)
      const request = { note, amount: spendAmountOf(typed, token), to: flags.to }
      await finishSpend(flags, context.connection, token, (sending) =>
        account.policies.planReveal({ ...request, ...sending }, PROGRESS),
      )
    }),
  )

const registry = command(
  'registry',
  'List the policies in the registry. Anyone can list one, under any name',
  'policy registry',
  'deployment',
).action(async (flags: Flags) => {
  const policies = await (await openChain(flags)).ghostlight.policies.listed()
  const rows = policies.map(({ address, name, paramTypes }) => [address, name, paramTypes])
  printList(flags, { policies }, ['Address', 'Name', 'Parameters'], rows, 'No policy is listed.')
})

const VERDICTS = {
  allows: 'It allowed a made-up reveal. A real one may still be refused.',
  refuses: 'It refused a made-up reveal. It may want another time, amount or recipient.',
  fails: 'It failed on a made-up reveal. Its parameters may be wrong, or it may be no policy at all.',
}

const test = command(
  'test',
  'Ask a custom policy about a made-up reveal. The RPC node sees the question',
  'policy test 0x5FbDB2315678afecb367f032d93F642f64180aa3 gUSDC --params 0x',
  'deployment',
)
  .argument('<address>', 'the policy’s contract')
  .argument('<token>', 'a listed symbol, or an address')
  .option('--params <hex>', 'its parameters, ABI-encoded')
  .action(async (policyId: string, token: string, flags: Flags & { params?: string }) => {
    const { ghostlight } = await openChain(flags)
    const verdict = await ghostlight.policies.test({ token, policyId, policyParams: flags.params }, PROGRESS)
    print(flags, { verdict }, VERDICTS[verdict])
  })

export const policy = group('policy', 'Commit, list and reveal money under a policy', 'policy list')
for (const one of [commit, list, reveal, registry, test]) policy.addCommand(one)
