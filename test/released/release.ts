// Opens copies of what release 1 stored. The fixtures' README says what each holds.

import { execFileSync } from 'node:child_process'
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { brotliDecompressSync } from 'node:zlib'
import { erc20Abi } from 'viem'
import { startDevnet } from '../../src/devnet/devnet.ts'
import { chainClient } from '../support/chain-client.ts'
import { shiftClock } from './clock.mjs'

export const fixture = (name) => join('test/fixtures/release-1', name)
export const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'))
export const facts = readJson(fixture('facts.json'))
export const links = readJson(fixture('links.json'))

/** Seconds after the freeze. Every deadline and quote still holds at the first, and none does at the second. */
export const AT_ONCE = 5
export const MONTHS_LATER = 90 * 86_400

const decompress = (name) => brotliDecompressSync(readFileSync(fixture(name)))

export function unpack(name, folder) {
  mkdirSync(folder, { recursive: true })
  execFileSync('tar', ['-xf', '-', '-C', folder], { input: decompress(`${name}.tar.br`) })
  return folder
}

/** Sets this process's clock to a time after the freeze. `variables` set the same clock in a command's process. */
export function travelTo(seconds) {
  const shift = facts.frozenAt + 1000 * seconds - Date.now()
  const preload = `import { shiftClock } from '${new URL('clock.mjs', import.meta.url)}'; shiftClock(${shift})`
  const variables = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(preload)}` }
  return { shift, variables, restore: shiftClock(shift) }
}

/** Starts an unpacked devnet folder with today's code, on ports that release 1 never used. */
export async function startReleasedDevnet(data, site = 'public') {
  const path = join(data, 'deployment.json')
  writeFileSync(path, readFileSync(path, 'utf8').replaceAll(/(?<=127\.0\.0\.1:)\d+/g, '0'))
  const devnet = await startDevnet({ port: 0, data, site, services: {}, bridge: true, savesOnlyAtStop: true })
  const [client, remote] = ['rpc', 'remote-rpc'].map((route) => chainClient(`${devnet.url}/${route}`))
  const { tokenConfigs, bridgeConfig } = devnet.deployment
  const balanceOn = (chain, address, holder) =>
    chain.readContract({ abi: erc20Abi, address, functionName: 'balanceOf', args: [holder] })
  return {
    ...devnet,
    client,
    held: (holder, token = tokenConfigs.gUSDC.address) => balanceOn(client, token, holder),
    heldAbroad: (holder) => balanceOn(remote, bridgeConfig.hyperlane.warpRoutes.gUSDC.remotes[5447].token, holder),
  }
}

/** The ceremony's exported keys. */
export function unpackKeys(folder) {
  mkdirSync(folder, { recursive: true })
  for (const name of ['transcript.json', 'spend.vkey.json']) cpSync(fixture(`ceremony/${name}`), join(folder, name))
  writeFileSync(join(folder, 'spend.zkey'), decompress('ceremony/spend.zkey.br'))
  cpSync('public/zk/spend.wasm', join(folder, 'spend.wasm'))
  return folder
}

/** What `deploy` wrote, without the app. Its contracts are on the released devnet, which now runs at `url`. */
export function unpackSite(folder, url) {
  cpSync(fixture('site'), folder, { recursive: true })
  unpackKeys(join(folder, 'zk'))
  const path = join(folder, 'deployment.json')
  writeFileSync(path, readFileSync(path, 'utf8').replace(/http:\/\/127\.0\.0\.1:\d+/, url))
  return folder
}
