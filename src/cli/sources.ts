import { resolve } from 'node:path'
import { parseAddress } from '../sdk/client/internal/cli.ts'
import { GhostError } from '../sdk/client/shared-exports.ts'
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
    function listedAddress(name: string) {
      const token = listed.find(({ symbol }) => symbol.toLowerCase() === name.toLowerCase())
      if (token) return token.address
      throw new GhostError(
        'INVALID_INPUT',
        'deployment.json lists no token with this symbol. Give the token’s address.',
      )
    }
    const tokens = names.map((name) => (/^0x/i.test(name) ? parseAddress(name) : listedAddress(name)))
    showStatus('Reading the contracts')
    const contracts = await writeVerification(client, network.deployment, resolve(flags.out), tokens)
    const rows = contracts.map((one) => [one.name, one.address, ('noSource' in one && one.noSource) || ''])
    print(flags, { contracts }, `${table(rows)}\nWritten to ${flags.out}.`)
  })
