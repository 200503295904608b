import { once } from 'node:events'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { encodePhrase } from '../src/protocol/phrase.ts'
import { cliWith } from './support/cli.ts'
import { createWorld, tempFolder } from './support/world.ts'

const { url, deployment, usdc, newUser } = await createWorld()
const folder = tempFolder()

// Through the checkout's own entry, which runs the sources.
const { start, run } = cliWith({ GHOSTLIGHT_HOME: `${folder}/home` }, 'bin/ghostlight.mjs')

test('balance reads the words, a URL or a saved file, and hides unlisted tokens until asked', async () => {
  const env = {
    GHOSTLIGHT_PHRASE: encodePhrase((await newUser(1_500_000n)).session.keys.entropy)
      .toUpperCase()
      .replaceAll(' ', ',\r\n'),
  }
  const balances = async (...args) =>
    JSON.parse((await run(['balance', '--json', '--deployment', ...args], env)).stdout).balances
  const row = { token: usdc, symbol: 'gUSDC', decimals: 6, private: '1500000' }
  expect(await balances(`${url}/deployment.json`)).toContainEqual(row)
  expect(readdirSync(`${folder}/home/cache`)).toHaveLength(1)
  const file = `${folder}/bare.json`
  writeFileSync(file, `\ufeff${JSON.stringify({ ...deployment, tokenConfigs: {} })}`, 'utf16le')
  expect(await balances(file)).toEqual([])
  expect(await balances(file, '--all')).toEqual([row])
})

test('a wrong word is named by position and never repeated', async () => {
  const result = await run(['balance', '--deployment', url], { GHOSTLIGHT_PHRASE: `${'abandon '.repeat(11)}abotu` })
  expect(result).toEqual({ code: 1, stdout: '', stderr: 'Word 12 is not one of the recovery words.\n' })
})

test('dev says so when its port is taken', async () => {
  const { port } = new URL(url)
  expect(await run(['dev', '--port', port, '--data', `${folder}/unused`])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`Port ${port} is already in use`),
  })
})

test('dev keeps its chain across Ctrl-C, leaves no process behind even when killed, and resets', async () => {
  const descendants = (pid) =>
    readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8')
      .split(' ')
      .filter(Boolean)
      .flatMap((child) => [child, ...descendants(child)])
  const isRunning = (pid) =>
    readdirSync('/proc').includes(pid) && !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'))
  async function heightAtStart(signal, ...flags) {
    const child = start(['dev', '--port', '0', '--data', `${folder}/chain`, ...flags])
    const [address] = /http:\S+/.exec(await once(child.stdout, 'data'))
    const rpc = async (method) =>
      (
        await (
          await fetch(`${address}/rpc`, {
            method: 'POST',
            body: JSON.stringify({ jsonrpc: '2.0', id: 1, method, params: [] }),
          })
        ).json()
      ).result
    const height = Number(await rpc('eth_blockNumber'))
    await rpc('evm_mine')
    const family = process.platform === 'linux' ? descendants(child.pid) : []
    child.kill(signal)
    await once(child, 'exit')
    await expect.poll(() => family.filter(isRunning), { timeout: 20_000 }).toEqual([])
    return height
  }
  const first = await heightAtStart('SIGINT')
  expect(await heightAtStart('SIGKILL')).toBe(first + 1)
  expect(await heightAtStart('SIGTERM', '--reset')).toBe(first)
})
