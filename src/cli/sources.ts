import { resolve } from 'node:path'
import { parseAddress } from '../sdk/client/internal/cli.ts'
import { command, type Flags } from './command.ts'
import { openChain } from './open.ts'
import { print, showStatus, table } from './terminal.ts'

export const sources = command(
  'sources',
  'Write the standard JSON input from which Sourcify and Etherscan verify contracts',
  'sources 0x1234… --out verification',
  'deployment',
)
  .argument('[token...]', 'an address or a listed symbol; by default every contract and listed token')
  .option('--out <folder>', 'where to write a folder for each contract', 'verification')
  .action(async (names: string[], flags: Flags & { out: string }) => {
    const { writeVerification } = await import('../operator/verification.ts')
    const { client, network } = (await openChain(flags)).context.connection
    const listed = Object.values(network.deployment.tokenConfigs)
    const tokens = names.map((name) => listed.find(({ symbol }) => symbol === name)?.address ?? parseAddress(name))
    showStatus('Reading the contracts')
    const contracts = await writeVerification(client, network.deployment, resolve(flags.out), tokens)
    const rows = contracts.map((one) => [one.name, one.address, ('noSource' in one && one.noSource) || ''])
    print(flags, { contracts }, `${table(rows)}\nWritten to ${flags.out}.`)
  })
