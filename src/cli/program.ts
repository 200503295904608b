import type { Command } from 'commander'
import { packageVersion } from '../node/paths.ts'
import { account } from './account.ts'
import { approval } from './approval.ts'
import { balance, history } from './balance.ts'
import { bridge } from './bridge.ts'
import { ceremony } from './ceremony.ts'
import { group } from './command.ts'
import { deploy, doctor } from './deploy.ts'
import { dev } from './dev.ts'
import { disclose, verify } from './disclosure.ts'
import { heir } from './heir.ts'
import { item } from './item.ts'
import { link } from './link.ts'
import { pass } from './pass.ts'
import { policy } from './policy.ts'
import { request } from './request.ts'
import { registry, relayer } from './services.ts'
import { sources } from './sources.ts'
import { ticket } from './ticket.ts'
import { mine, token } from './token.ts'
import { commit, gift, merge, pay, reveal } from './transfers.ts'
import { unfinished } from './unfinished.ts'
import { wrapCommands } from './wrap.ts'

export const program = group('ghostlight', 'Privacy-enabled tokens on EVM chains', 'commit --help').version(
  packageVersion(),
)

for (const one of [
  dev,
  account,
  token,
  mine,
  balance,
  history,
  commit,
  reveal,
  pay,
  gift,
  merge,
  request,
  policy,
  approval,
  heir,
  item,
  ticket,
  pass,
  link,
  unfinished,
  disclose,
  verify,
  bridge,
  ...wrapCommands,
  relayer,
  registry,
  deploy,
  ceremony,
  doctor,
  sources,
])
  program.addCommand(one)

export const allCommands = (from: Command = program): Command[] => [
  from,
  ...from.commands.flatMap((one) => allCommands(one)),
]
