// What the commands for items, tickets and passes share.
import { GhostError } from '../sdk/client/shared-exports.ts'
import type {
  CallOptions,
  HeldNote,
  Holder,
  Plan,
  PrivateAccount,
  RedeemRequest,
  UnusedLink,
  WithWallet,
} from '../sdk/client/types.ts'
import { COMMITTING, command, type Flags } from './command.ts'
import { openAccount, openWallet, withAccount } from './open.ts'
import { finish } from './plans.ts'
import { type Facts, PROGRESS, printList } from './terminal.ts'

export interface HolderFlags {
  to?: string[]
  self?: boolean
  links?: number
}

export function holdersFrom({ to = [], self, links = 0 }: HolderFlags): Holder[] {
  const twice = to.findIndex((address, at) => to.indexOf(address) < at)
  if (twice >= 0) throw new GhostError('INVALID_INPUT', `Number ${twice + 1} of the addresses is there twice.`)
  return [...(self ? ['self'] : []), ...to, ...Array<Holder>(links).fill('link')]
}

export const holderFacts = (holders: Holder[]): Facts =>
  Object.fromEntries(
    holders.map((holder, at) => [
      holders.length > 1 ? `Holder ${at + 1}` : 'Holder',
      holder === 'self' ? 'this account' : holder === 'link' ? 'whoever gets a new link' : holder,
    ]),
  )

type WalletPlanner = (account: PrivateAccount, sending: WithWallet & { idempotencyKey?: string }) => Promise<Plan>

/** Reviews and sends what only a wallet can send. */
export const sendFromWallet = (flags: Flags, facts: Facts, plan: WalletPlanner) =>
  withAccount(flags, async ({ account, context }) => {
    const wallet = await openWallet(flags, context.connection)
    const planned = await plan(account, { wallet, idempotencyKey: flags.key })
    await finish(flags, planned, { ...facts, Wallet: wallet.account.address })
  })

export const redeemCommand = (
  [parent, name]: [string, string],
  description: string,
  planner: (account: PrivateAccount) => (request: RedeemRequest, options: CallOptions) => Promise<Plan>,
) =>
  command(name, description, `${parent} ${name} 3f9c… --to 0x70997970C51812dc3A010C7d01b50e0d17dc79C8`, ...COMMITTING)
    .argument('<id>', `from \`${parent} list\``)
    .requiredOption('--to <address>', 'a public address')
    .action((note: string, flags: Flags & { to: string }) =>
      sendFromWallet(flags, {}, (account, sending) => planner(account)({ ...sending, note, to: flags.to }, PROGRESS)),
    )

interface Holdings<T> {
  list(options: CallOptions): Promise<(HeldNote & T)[]>
  links(options: CallOptions): Promise<(UnusedLink & T)[]>
}

export const listCommand = <T>(
  kind: 'item' | 'ticket',
  of: (account: PrivateAccount) => Holdings<T>,
  text: (one: T) => string,
) =>
  command('list', `List the ${kind}s that the account holds`, `${kind} list`, 'deployment', 'account', 'site')
    .option('--links', `list instead the unused links that it made, with which anyone can take the ${kind}s`)
    .action(async (flags: Flags & { links?: boolean }) => {
      const holdings = of((await openAccount(flags)).account)
      if (flags.links) {
        const links = await holdings.links(PROGRESS)
        const rows = links.map((one) => [text(one), one.link])
        return printList(flags, { links }, ['Holds', 'Link'], rows, 'No link is unused.')
      }
      const held = await holdings.list(PROGRESS)
      const rows = held.map((one) => [one.id, text(one), one.anonymitySet])
      printList(flags, { [`${kind}s`]: held }, ['Id', 'Holds', 'Hides among'], rows, `The account holds no ${kind}.`)
    })
