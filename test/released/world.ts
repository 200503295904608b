import { cpSync, readFileSync } from 'node:fs'
import { sha256 } from 'viem'
import { afterAll } from 'vitest'
import { createGhostlight, memoryStore } from '../../src/index.ts'
import { cliWith } from '../support/cli.ts'
import { tempFolder } from '../support/world.ts'
import { facts, startReleasedDevnet, travelTo, unpack } from './release.ts'

export const bySymbol = (balances) => Object.fromEntries(balances.map(({ token, amount }) => [token.symbol, amount]))

/** The released devnet and Alice's command line, this many seconds after the freeze. */
export async function createReleasedWorld(seconds) {
  const folder = tempFolder()
  const clock = travelTo(seconds)
  afterAll(clock.restore)
  const devnet = await startReleasedDevnet(unpack('devnet', `${folder}/devnet`))
  afterAll(devnet.stop)
  const home = unpack('home', `${folder}/home`)
  for (const file of ['public/zk/spend.zkey', 'public/zk/spend.wasm'])
    cpSync(file, `${home}/keys/zk-v1/${sha256(readFileSync(file))}`)
  const cli = cliWith({
    ...clock.variables,
    GHOSTLIGHT_DEPLOYMENT: devnet.url,
    GHOSTLIGHT_HOME: home,
    GHOSTLIGHT_PASSWORD: facts.password,
    GHOSTLIGHT_PRIVATE_KEY: facts.alice.walletKey,
  })
  const ghostlight = await createGhostlight({ deployment: devnet.url, storage: memoryStore() })

  /** A person's private balances by symbol, read from the chain and not from a released cache. */
  const balancesOf = async ({ viewingKey }) => bySymbol(await (await ghostlight.openAccount(viewingKey)).balances())
  return { ...devnet, folder, home, cli, ghostlight, balancesOf }
}
