import { existsSync } from 'node:fs'
import {
  createKeystore,
  encodeKeystore,
  encodePrivateAddress,
  encodeViewingKey,
  keysFrom,
  type ViewKeys,
  writeAtomically,
} from '../sdk/client/internal/cli.ts'
import { GhostError, generatePhrase } from '../sdk/client/shared-exports.ts'
import { command, type Flags, group } from './command.ts'
import { withProcessLock } from './open.ts'
import { accountKeys, accountPath, askPhrase, DEFAULT_ACCOUNT, newPassword } from './secrets.ts'
import { factsText, print, tell } from './terminal.ts'

function store(name: string, getKeys: () => Promise<ViewKeys>, backedUp: boolean) {
  const file = accountPath(name)
  return withProcessLock('accounts', async () => {
    if (existsSync(file))
      throw new GhostError('INVALID_INPUT', `There is already an account at ${file}. Choose another --name.`)
    const keys = await getKeys()
    await writeAtomically(
      file,
      encodeKeystore(await createKeystore(keys, await newPassword(), { label: name, backedUp })),
    )
    return { address: encodePrivateAddress(keys), file }
  })
}

const NAME = ['--name <name>', 'what to store it as', DEFAULT_ACCOUNT] as const

const create = command(
  'new',
  'Make an account, store it under a password, and show its twelve words',
  'account new --name savings',
)
  .option(...NAME)
  .action(async (flags: Flags & { name: string }) => {
    const phrase = generatePhrase()
    const stored = await store(flags.name, () => keysFrom(phrase), false)
    print(flags, { ...stored, phrase }, factsText({ Words: phrase, Address: stored.address, File: stored.file }))
    tell('Write the words down now. They alone bring the account back, and whoever has them has its money.')
  })

const restore = command(
  'restore',
  'Store an account from its twelve words or its viewing key',
  'account restore   # asks for the words',
)
  .option(...NAME)
  .action(async (flags: Flags & { name: string }) => {
    const stored = await store(flags.name, askPhrase, true)
    print(flags, stored, factsText({ Address: stored.address, File: stored.file }))
  })

const address = command('address', 'Show the account’s private address', 'account address', 'account')
  .option('--viewing-key', 'show its viewing key, which lets anyone see all that it does')
  .action(async (flags: Flags & { viewingKey?: boolean }) => {
    const keys = await accountKeys(flags)
    const [name, value] = flags.viewingKey
      ? ['viewingKey', encodeViewingKey(keys.viewKey)]
      : ['address', encodePrivateAddress(keys)]
    print(flags, { [name]: value }, value)
  })

export const account = group('account', 'Make, restore and show private accounts', 'account new')
  .addCommand(create)
  .addCommand(restore)
  .addCommand(address)
