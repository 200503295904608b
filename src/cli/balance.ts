import { formatUnits } from 'viem'
import { activityCsv, withSyncedView } from '../sdk/client/internal/cli.ts'
import type { HistoryItem } from '../sdk/client/types.ts'
import { command, type Flags } from './command.ts'
import { openAccount } from './open.ts'
import { amountText, clearStatus, PROGRESS, print, table, tell } from './terminal.ts'

export const balance = command(
  'balance',
  'Show the account’s private balances',
  'balance --deployment http://127.0.0.1:5446',
  'deployment',
  'account',
)
  .option('--all', 'include tokens that the deployment does not list')
  .action(async (flags: Flags & { all?: boolean }) => {
    const { account, ghostlight } = await openAccount(flags)
    const held = new Map((await account.balances(PROGRESS)).map(({ token, amount }) => [token.address, amount]))
    const configured = Object.values(ghostlight.deployment.tokenConfigs).map(({ address }) => address)
    const relevant = (await ghostlight.tokens()).filter(
      ({ address }) => configured.includes(address) || held.has(address),
    )
    const rows = relevant
      .filter(({ listed }) => listed || flags.all)
      .map((token) => ({ ...token, amount: held.get(token.address) ?? 0n }))
    const lines = rows.map(
      ({ symbol, amount, decimals, listed, address }) =>
        `${symbol.padEnd(16)} ${formatUnits(amount, decimals)}${listed ? '' : `  (unlisted: ${address})`}`,
    )
    print(
      flags,
      {
        balances: rows.map(({ address, symbol, decimals, amount }) => ({
          token: address,
          symbol,
          decimals,
          private: amount,
        })),
      },
      lines.join('\n'),
    )
    if (rows.length < relevant.length)
      tell(`Unlisted tokens with a balance: ${relevant.length - rows.length}. Add --all to see them.`)
    const begun = await account.unfinished().catch(() => [])
    if (begun.length > 0)
      tell(`Unfinished transfers, which may hold part of this: ${begun.length}. See \`ghostlight unfinished\`.`)
  })

/** An id is long, so a list shows its start, and `disclose` takes any start that only one has. */
const shortId = (id: string) => id.replace(/(-\d{10})\d+$/, '$1')

export function historyTable(items: (Omit<HistoryItem, 'gift'> & { gift?: { status: string; link?: string } })[]) {
  const rows = items.map(
    ({ id, time, block, amount, fee, token, counterparty = '', gift, merge, reference = '', confirming }) => [
      shortId(id),
      (time ? new Date(1000 * time).toISOString().replace('.000', '') : `block ${block}`) +
        (confirming ? ' (confirming)' : ''),
      amountText(amount, token),
      formatUnits(fee, token.decimals),
      gift ? (gift.link ?? gift.status) : merge ? `merged ${merge.notes} notes` : counterparty,
      reference,
    ],
  )
  return rows.length > 0 ? table([['Id', 'When', 'Amount', 'Fee', 'With', 'Reference'], ...rows]) : 'Nothing yet.'
}

export const history = command(
  'history',
  'Show what the account has done, newest first',
  'history --csv > activity.csv',
  'deployment',
  'account',
  'site',
)
  .option('--csv', 'print a file for a spreadsheet')
  .option('--links', 'include the links of open gifts, with which anyone can take them')
  .action(async (flags: Flags & { csv?: boolean; links?: boolean }) => {
    const opened = await openAccount(flags)
    if (flags.csv) {
      const csv = await withSyncedView(opened.session, PROGRESS, (view, tokens) =>
        activityCsv(view.activity, tokens.at),
      )
      clearStatus()
      return void process.stdout.write(csv)
    }
    const items = (await opened.account.history(PROGRESS)).map(({ gift, ...item }) => ({
      ...item,
      gift: gift && { status: gift.status, link: flags.links && gift.status === 'open' ? gift.link : undefined },
    }))
    print(flags, { history: items }, historyTable(items))
  })
