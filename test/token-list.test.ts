import { afterEach, expect, test, vi } from 'vitest'
import { amountText } from '../src/cli/terminal.ts'
import { createGhostlight, generatePhrase, memoryStore } from '../src/index.ts'
import { faultyService } from './support/faulty-proxy.ts'
import { createWorld, failure } from './support/world.ts'

const { url, deployment, usdc, newWallet } = await createWorld({})
const wallet = await newWallet()
const MINUTE = 60_000

afterEach(() => vi.useRealTimers())
const advanceClock = (milliseconds) => vi.setSystemTime(Date.now() + milliseconds)
const down = () => new Response('', { status: 503 })

/** An SDK for which only the registry lists the demo tokens. */
async function open() {
  const registry = await faultyService(deployment.relayerConfig.registryUrl)
  const ghostlight = await createGhostlight({
    deployment: {
      ...deployment,
      tokenConfigs: {},
      relayerConfig: { ...deployment.relayerConfig, registryUrl: registry.url },
    },
    provingFiles: `${url}/zk/`,
    storage: memoryStore(),
  })
  return { ghostlight, registry, isListed: async () => (await ghostlight.token(usdc)).listed }
}

test('the registry is asked once in five minutes, however many calls there are', async () => {
  const { ghostlight, registry, isListed } = await open()
  const account = await ghostlight.openAccount(generatePhrase())
  await Promise.all([account.balances(), account.history(), ghostlight.tokens()])
  advanceClock(4 * MINUTE)
  expect([await isListed(), registry.paths]).toEqual([true, ['/tokens']])

  registry.fault = () => ({ tokens: [] })
  advanceClock(2 * MINUTE)
  expect([await isListed(), registry.paths]).toEqual([false, ['/tokens', '/tokens']])
})

test('a registry that goes down unlists nothing, and is not asked again at once', async () => {
  const { registry, isListed } = await open()
  await isListed()
  registry.fault = down
  advanceClock(6 * MINUTE)
  expect(await isListed()).toBe(true)
  const requests = registry.paths.length
  expect(requests).toBeGreaterThan(1)
  expect([await isListed(), registry.paths.length]).toEqual([true, requests])
})

test('a registry that was down at first is asked again within a minute', async () => {
  const { registry, isListed } = await open()
  registry.fault = down
  expect(await isListed()).toBe(false)
  registry.fault = (_, forward) => forward()
  advanceClock(MINUTE)
  expect(await isListed()).toBe(true)
})

test('a cancelled call does not spoil the list for another that shares its request', async () => {
  const { ghostlight, registry, isListed } = await open()
  const aborting = new AbortController()
  registry.fault = (_, forward) => {
    aborting.abort()
    return forward()
  }
  const calls = [failure(ghostlight.tokens({ signal: aborting.signal })), isListed()]
  expect(await Promise.all(calls)).toEqual(['CANCELLED', true])
})

test('a token that imitates a listed symbol is flagged in lists, plans and the command line', async () => {
  const { ghostlight } = await open()
  const deploy = (symbol) => ghostlight.deployToken({ name: 'New', symbol, decimals: 0, supply: 5n, wallet })
  const [{ address }] = [await deploy('U5DC'), await deploy('CLUB')]
  const flagged = (await ghostlight.tokens()).filter((token) => 'lookalikeOf' in token)
  expect(flagged).toMatchObject([{ address, listed: false, lookalikeOf: 'gUSDC' }])
  expect(amountText(1n, flagged[0])).toContain('not the listed gUSDC')

  const account = await ghostlight.openAccount(generatePhrase())
  const warningsFor = async (token) => (await account.plan({ kind: 'commit', token, amount: 1n, wallet })).warnings
  expect((await warningsFor(address)).join()).toContain('not the listed gUSDC')
  expect((await warningsFor(usdc)).join()).not.toContain('not the listed')
})
