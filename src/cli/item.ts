import { Option } from 'commander'
import { parseItemId } from '../sdk/client/internal/cli.ts'
import { parseAmount } from '../sdk/client/shared-exports.ts'
import type { Item } from '../sdk/client/types.ts'
import { holderFacts, listCommand, redeemCommand, sendFromWallet } from './applications.ts'
import { COMMITTING, command, type Flags, group } from './command.ts'
import { itemText } from './subjects.ts'
import { PROGRESS } from './terminal.ts'

const commit = command(
  'commit',
  'Move an ERC-721 or ERC-1155 item from your wallet into the escrow',
  'item commit 0x5FbDB2315678afecb367f032d93F642f64180aa3 42 --link',
  ...COMMITTING,
  'site',
)
  .argument('<collection>', 'its contract’s address')
  .argument('<token-id>', 'the item’s id in that collection')
  .option('--amount <count>', 'how many of an ERC-1155 item', '1')
  .option('--to <address>', 'the ghost1… address of its holder; by default this account')
  .addOption(new Option('--link', 'put it behind a new link').conflicts('to'))
  .action((collection: string, id: string, flags: Flags & { amount: string; to?: string; link?: boolean }) => {
    const holder = flags.link ? 'link' : (flags.to ?? 'self')
    const request = { collection, tokenId: parseItemId(id), amount: parseAmount(flags.amount, 0), holder }
    return sendFromWallet(flags, holderFacts([holder]), ({ items }, sending) =>
      items.planCommit({ ...request, ...sending }, PROGRESS),
    )
  })

export const item = group('item', 'Commit, list and reveal ERC-721 and ERC-1155 items', 'item list')
  .addCommand(commit)
  .addCommand(listCommand<Item>('item', ({ items }) => items, itemText))
  .addCommand(
    redeemCommand(
      ['item', 'reveal'],
      'Send an item to a public address, from your wallet',
      ({ items }) => items.planReveal,
    ),
  )
