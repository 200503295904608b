import { homedir } from 'node:os'
import { join } from 'node:path'
import { Command } from 'commander'
import { formatUnits } from 'viem'
import { GhostError } from '../protocol/error.ts'
import { deriveKeys } from '../protocol/keys.ts'
import { decodePhrase } from '../protocol/phrase.ts'
import { privateBalances } from '../sdk/account/view.ts'
import { connect } from '../sdk/chain/connection.ts'
import { NATIVE, type Token } from '../sdk/deployment.ts'
import { viewerOf } from '../sdk/session.ts'
import { fileStore } from '../sdk/storage/files.ts'
import type { SyncProgress } from '../sdk/sync/engine.ts'
import { createScanner } from '../sdk/sync/scanner.ts'
import { readDeployment } from './deployment-source.ts'

function showProgress({ stage, fraction }: SyncProgress) {
  const label = stage === 'reading' ? 'Reading the chain' : 'Looking for your notes'
  if (process.stderr.isTTY)
    process.stderr.write(`\r\x1b[K${fraction < 1 ? `${label}: ${Math.floor(100 * fraction)}%` : ''}`)
}

export const balance = new Command('balance')
  .description('Show the private balances of the account in GHOSTLIGHT_PHRASE')
  .requiredOption('--deployment <url or file>', 'the deployment.json to use')
  .option('--all', 'include tokens that the deployment does not list')
  .option('--json', 'print JSON, with amounts in base units')
  .addHelpText('after', '\nExample:\n  npx ghostlight balance --deployment http://127.0.0.1:5446/deployment.json')
  .action(async ({ deployment: source, all, json }) => {
    const phrase = process.env.GHOSTLIGHT_PHRASE
    if (!phrase?.trim())
      throw new GhostError(
        'INVALID_PHRASE',
        'Put the account’s twelve words in the GHOSTLIGHT_PHRASE environment variable.',
      )
    const keys = await deriveKeys(decodePhrase(phrase))
    const deployment = await readDeployment(source.trim())
    const { network } = await connect(deployment)
    const cache = fileStore(join(process.env.GHOSTLIGHT_HOME || join(homedir(), '.ghostlight'), 'cache'))
    const view = await createScanner(network, cache).account(viewerOf(keys), { onProgress: showProgress })

    const held = privateBalances(view)
    const listed: Token[] = Object.values(deployment.tokenConfigs)
    const unlisted = [{ ...deployment.chainConfig.nativeCurrency, address: NATIVE }, ...view.tokens].filter(
      ({ address }) => held.has(address) && !listed.some((token) => token.address === address),
    )
    const rows = [...listed, ...(all ? unlisted : [])].map((token) => ({
      token,
      amount: held.get(token.address) ?? 0n,
    }))
    if (json) {
      const balances = rows.map(({ token: { address, symbol, decimals }, amount }) => ({
        token: address,
        symbol,
        decimals,
        private: String(amount),
      }))
      return console.log(JSON.stringify({ balances }, null, 2))
    }
    for (const { token, amount } of rows) {
      console.log(
        `${token.symbol.padEnd(16)} ${formatUnits(amount, token.decimals)}${listed.includes(token) ? '' : `  (unlisted: ${token.address})`}`,
      )
    }
    if (!all && unlisted.length > 0)
      console.error(`Unlisted tokens with a balance: ${unlisted.length}. Add --all to see them.`)
  })
