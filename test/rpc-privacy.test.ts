// Two users make the same journey with different secrets, and the RPC nodes must see the same requests from both.

import { zeroHash } from 'viem'
import { expect, test } from 'vitest'
import { createScanner } from '../src/sdk/account/scanner.ts'
import { planTransfer, sendTransfer } from '../src/sdk/actions/transfers.ts'
import { connect } from '../src/sdk/chain/connection.ts'
import { receiptOf } from '../src/sdk/chain/follow.ts'
import { followForwarding } from '../src/sdk/client/bridge-forwarders.ts'
import { checkAmongOthers, checkRoute, listRoutes } from '../src/sdk/contracts/bridge/routes.ts'
import { openBridge } from '../src/sdk/contracts/bridge/sides.ts'
import { createWrapper, findWrappable } from '../src/sdk/contracts/wrappers.ts'
import { sleep } from '../src/sdk/core/async.ts'
import { PLAIN_TRANSFER } from '../src/sdk/operations/forwarding.ts'
import { openSession, syncAccount } from '../src/sdk/operations/session.ts'
import { openRelayer } from '../src/sdk/service/relayer.ts'
import { memoryStore } from '../src/sdk/storage/store.ts'
import { deployErc20 } from './support/bridge.ts'
import { faultyProxy, faultyService, onLogs } from './support/faulty-proxy.ts'
import { planSpend, planWrap, privacyOf } from './support/plans.ts'
import { createWorld, newAddress } from './support/world.ts'

const { chain, connection, deployment, url, usdc, newUser, held, services } = await createWorld({}, { bridge: true })
const { baseUrl } = deployment.relayerConfig
const [node, remoteNode] = [await faultyProxy(`${url}/rpc`), await faultyProxy(`${url}/remote-rpc`)]
const M = 1_000_000n
const [alice, bob] = [await newUser(40n * M), await newUser(70n * M)]
const route = (await listRoutes(openBridge(connection))).find(({ token }) => token === usdc)

/** The user on a new device, whose nodes record what it asks from here on. */
async function watched({ session }, cache = memoryStore()) {
  const settings = structuredClone(deployment)
  settings.chainConfig.rpcUrls = [node.url]
  settings.bridgeConfig.hyperlane.remoteDomains[route.domain].rpcUrl = remoteNode.url
  // Without the relayer's snapshot, whose check runs in the background.
  const connection = await connect({ ...settings, relayerConfig: undefined })
  const opened = openSession(
    { ...services(), connection, scanner: createScanner(connection.network, cache) },
    session.keys,
  )
  await syncAccount(opened)
  for (const proxy of [node, remoteNode]) proxy.calls = []
  return opened
}

async function untilQuiet(milliseconds) {
  const count = () => node.calls.length + remoteNode.calls.length
  for (let seen = -1; seen < count(); await sleep(milliseconds)) seen = count()
}

const requests = () =>
  [node, remoteNode].map(({ calls }) => calls.map(({ method, params }) => JSON.stringify([method, params])).sort())

async function recorded(user, journey) {
  await journey(await watched(user))
  await untilQuiet(500)
  return requests()
}

test('a relayed reveal is read at the same pace and for as long, however late it lands', async () => {
  const middle = await faultyService(baseUrl)
  const isPoll = ({ params }) => params?.[0] === 'latest'
  async function journey(user, amount, landsAtPoll) {
    const [session, to] = [await watched(user), newAddress()]
    const quote = await openRelayer(connection.network, middle.url).quote(usdc)
    let submit: (() => Promise<Response>) | undefined
    middle.fault = (path, forward) => {
      if (path.includes('status')) return { success: true, txHash: zeroHash, status: 'pending' }
      if (!path.includes('submit')) return forward()
      submit = forward
      node.calls = []
      return { success: true, txHash: zeroHash, status: 'pending' }
    }
    node.fault = async (call, forward) => {
      if (submit && isPoll(call) && node.calls.filter(isPoll).length === landsAtPoll) {
        await receiptOf(chain, (await (await submit()).json()).txHash)
        expect(await held(to)).toBe(amount)
      }
      return forward(call)
    }
    const reveal = await planSpend(session, { kind: 'reveal', token: usdc, amount, to, quote })
    await sendTransfer(session, reveal, undefined, { pollInterval: 20 })
    const pollsWhenDone = node.calls.filter(isPoll).length
    await untilQuiet(1500)
    node.fault = (call, forward) => forward(call)
    // The journeys are at different heights of the chain, so numbers are left out.
    const asked = node.calls.map(
      ({ method, params: [first] }) => `${method} ${first.data ?? (/^[a-z]/.test(first) && first)}`,
    )
    return { pollsWhenDone, asked: asked.sort() }
  }
  const [early, late] = [await journey(alice, 3n * M, 3), await journey(bob, 5n * M, 20)]
  expect(early.asked).toEqual(late.asked)
  // Neither waited for the end of the reading.
  expect(early.pollsWhenDone).toBeLessThan(late.pollsWhenDone)
})

test('a private bridge transfer is followed from the same blocks, whenever it was sent', async () => {
  const { fees } = await checkRoute(openBridge(connection), route)
  const forwarding = { action: 'bridge', via: route.router, domain: route.domain, coin: fees.out }
  const target = { domain: route.domain, createdAt: Date.now() }
  async function bridgeOut({ session, run }) {
    await run(planSpend(session, { token: usdc, amount: M, to: newAddress(), forwarding }))
    const [event] = (await syncAccount(session)).forwarded.at(-1).sent
    await followForwarding(session, event, target, {})
    return (watching) => followForwarding(watching, event, target, { wait: false })
  }
  const followAlice = await bridgeOut(alice)
  await chain.mine({ blocks: 1024, interval: 0 })
  const followBob = await bridgeOut(bob)
  // While a message is on its way, both of its chains are read.
  remoteNode.fault = onLogs(() => [])
  const [first, second] = [await recorded(alice, followAlice), await recorded(bob, followBob)]
  remoteNode.fault = (call, forward) => forward(call)
  expect(first).toEqual(second)
  expect(first.map((ofChain) => ofChain.some((call) => call.includes('eth_getLogs')))).toEqual([true, true])
})

test('a route is checked in the same way as any other, also beyond the first 24', async () => {
  const routes = Array.from({ length: 26 }, () => ({ ...route, router: newAddress(), remoteRouter: newAddress() }))
  routes.push(route)
  const check = (chosen) => (session) => checkAmongOthers(openBridge(session.connection), routes, chosen)
  const first = await recorded(alice, async (session) => expect((await check(route)(session)).decimals).toBe(6))
  const second = await recorded(bob, (session) => expect(check(routes[24])(session)).rejects.toThrow('cannot be used'))
  expect(first).toEqual(second)
})

test('the meter finds a wallet behind a wrapper and an address behind a forwarder, and asks the same for anyone', async () => {
  const carol = await newUser()
  const [own, used] = [carol.wallet.account.address, newAddress()]
  const underlying = await deployErc20(carol.wallet, 100n * M)
  await createWrapper(connection, carol.wallet, underlying)
  const { wrapping } = await findWrappable(connection, underlying)
  await carol.run(planWrap(carol.session, wrapping, 100n * M))
  const forwarding = { ...PLAIN_TRANSFER, action: 'unwrap', via: wrapping.wrapper }
  const unwrap = (to) => ({ kind: 'forward', token: wrapping.token, amount: 7n * M, to, forwarding })
  await carol.run(planSpend(carol.session, unwrap(used)))
  const ofAddresses = async (session, ...question) =>
    (await privacyOf(session, ...question)).warnings.filter((warning) => /^(recipient|submitter|wrap)/.test(warning))

  const first = await recorded(carol, async (session) =>
    expect(await ofAddresses(session, unwrap(own))).toEqual(['recipient-committed']),
  )
  const reveal = { kind: 'reveal', token: usdc, amount: M, to: newAddress() }
  expect(await recorded(bob, (session) => privacyOf(session, reveal))).toEqual(first)
  expect(await ofAddresses(carol.session, unwrap(newAddress()), own)).toEqual(['submitter-committed'])
  expect(await ofAddresses(carol.session, unwrap(used))).toEqual(['recipient-reused'])
  expect(await ofAddresses(carol.session, unwrap(newAddress()), newAddress())).toEqual([])

  const cache = memoryStore()
  await privacyOf(await watched(carol, cache), unwrap(own))
  const [restored, restarted] = [await watched(carol), await watched(carol, cache)]
  node.fault = onLogs(() => ({ error: { code: -32000, message: 'pruned' } }))
  expect(await ofAddresses(restored, unwrap(own))).toEqual(['wrap-unchecked'])
  expect(await ofAddresses(restarted, unwrap(own))).toEqual(['recipient-committed'])
  node.fault = (call, forward) => forward(call)
})

test('where logs have no times, a day is a day at the chain’s own rate, and no user’s block is asked for', async () => {
  node.fault = onLogs((logs) => logs.map((log) => ({ ...log, blockTimestamp: undefined })))
  const reveal = { kind: 'reveal', token: usdc, amount: M, to: newAddress() }
  await chain.mine({ blocks: 600, interval: 200 })
  const dave = await newUser(30n * M)
  const askedBy = async (user, isSoon) => {
    const session = await watched(user)
    const fresh = { ...session, scanner: createScanner(session.connection.network, memoryStore()) }
    expect((await privacyOf(fresh, reveal)).warnings.includes('soon-after-commit')).toBe(isSoon)
    return requests()
  }
  expect(await askedBy(bob, false)).toEqual(await askedBy(dave, true))
  node.fault = (call, forward) => forward(call)
})

test.each([
  ['equals a commit once the fee is subtracted', [100n, 300n], 100n * M],
  ['empties five commits through a merge', [11n, 23n, 47n, 95n, 191n], 'max'],
])('a reveal that %s is offered an amount whose own plan is clear of that', async (_, commits, amount) => {
  const { session } = await newUser(...commits.map((units) => units * M))
  const quote = await openRelayer(connection.network, baseUrl).quote(usdc)
  async function review(amount) {
    const request = { kind: 'reveal', token: usdc, amount, to: newAddress() }
    return (await planTransfer(session, request, { quoteFor: () => quote })).privacy
  }
  const { suggestion } = await review(amount)
  expect(suggestion.clears).toEqual(['amount-matches-commit'])
  expect((await review(suggestion.amount)).warnings.join()).not.toMatch(/amount|digits|several/)
})
