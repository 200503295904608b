// One check guards every path that pays an address.
import {
  decodeAbiParameters,
  encodeAbiParameters,
  encodeFunctionData,
  getAddress,
  numberToHex,
  parseAbi,
  slice,
  toFunctionSelector,
} from 'viem'
import { describe, expect, test } from 'vitest'
import { createGhostlight, memoryStore } from '../src/index.ts'
import { createScanner } from '../src/sdk/account/scanner.ts'
import { planWalletTransfer } from '../src/sdk/actions/wallet-plan.ts'
import { connect, vaultConnection } from '../src/sdk/chain/connection.ts'
import { isTokenContract } from '../src/sdk/chain/token-contract.ts'
import { mirrorAddresses } from '../src/sdk/contracts/bridge/issuer-route.ts'
import { listRoutes } from '../src/sdk/contracts/bridge/routes.ts'
import { openBridge } from '../src/sdk/contracts/bridge/sides.ts'
import { findItem, itemLabel } from '../src/sdk/contracts/items.ts'
import { encodeRule } from '../src/sdk/contracts/policies/rules.ts'
import { createWrapper, findWrappable, listWrappings } from '../src/sdk/contracts/wrappers.ts'
import { RouteFactory } from '../src/sdk/generated/abis.ts'
import { HypERC20Collateral } from '../src/sdk/generated/hyperlane.ts'
import { PLAIN_TRANSFER } from '../src/sdk/operations/forwarding.ts'
import { runOperation } from '../src/sdk/operations/run.ts'
import { openSession, syncAccount } from '../src/sdk/operations/session.ts'
import { compiled } from './support/compiled.ts'
import { faultyProxy } from './support/faulty-proxy.ts'
import { planCommit, planIssue, planNoteReveal, planSpend } from './support/plans.ts'
import { createWorld, FAST, failure, newAddress } from './support/world.ts'

const { chain, connection, deployment, url, usdc, newUser, held, services } = await createWorld(undefined, {
  bridge: true,
})
const bridge = openBridge(connection)
const [remote] = bridge.remotes
const [node, remoteNode] = [await faultyProxy(`${url}/rpc`), await faultyProxy(`${url}/remote-rpc`)]
const user = await newUser(100n)
const { session, wallet } = user
const sender = wallet.account.address
const ghostlight = await createGhostlight({ deployment, storage: memoryStore() })
const usdcRoute = (await listRoutes(bridge)).find(({ token }) => token === usdc)

const newToken = (symbol) => ghostlight.deployToken({ wallet, name: symbol, symbol, decimals: 2 })

/** The issuer names the mirror, and this chain cannot check it. */
async function openRouteTo(mirrorOf, symbol) {
  const token = await newToken(symbol)
  const open = { abi: RouteFactory, address: deployment.bridgeConfig.hyperlane.routeFactory, functionName: 'openRoute' }
  const argsWith = (mirror) => [token.address, remote.domain, mirror, HypERC20Collateral]
  const { result: router } = await chain.simulateContract({ ...open, account: sender, args: argsWith(sender) })
  const mirror = await mirrorOf(router, token)
  await wallet.mined({ to: open.address, data: encodeFunctionData({ ...open, args: argsWith(mirror) }) })
  return { token: token.address, router, mirror }
}

const odd = (await wallet.mined({ data: compiled('OddToken').bytecode })).contractAddress
await createWrapper(connection, wallet, odd, FAST)
const { wrapping } = await findWrappable(connection, odd)
const issued = await openRouteTo(async (router, token) => (await mirrorAddresses(remote, router, token))[0], 'OWN')

const { art } = deployment.devnet.demoItems
const applications = vaultConnection(connection, 'applications')
const itemSession = openSession(
  {
    ...session,
    connection: applications,
    scanner: createScanner(applications.network, memoryStore()),
    tokenScanner: session.scanner,
  },
  session.keys,
)
const minted = await wallet.mined({
  to: art,
  data: encodeFunctionData({ abi: parseAbi(['function mint(address)']), args: [sender] }),
})
const item = await findItem(connection, sender, { collection: art, id: BigInt(minted.logs[0].topics[3]), amount: 1n })
await runOperation(itemSession, await planIssue(itemSession, itemLabel(deployment, item), [undefined]), wallet, FAST)
const [{ leaf }] = (await syncAccount(itemSession)).notes

const underRule = (session, rule) => planCommit(session, usdc, 1n, { policy: encodeRule(deployment, rule) })
const sendOnward = (session, to, forwarding) =>
  planSpend(session, { kind: 'reveal', token: usdc, amount: 1n, to, forwarding })
const PLANS = {
  'a reveal': (session, to) => planSpend(session, { kind: 'reveal', token: usdc, amount: 1n, to }),
  'a private bridge transfer': (session, to) =>
    sendOnward(session, to, { action: 'bridge', via: usdcRoute.router, domain: remote.domain, coin: 0n }),
  'an unwrap': (session, to) => sendOnward(session, to, { ...PLAIN_TRANSFER, action: 'unwrap', via: wrapping.wrapper }),
  'a wallet’s bridge transfer': (session, to) =>
    planWalletTransfer(session, { kind: 'bridge', route: usdcRoute, direction: 'out', amount: 1n, sender, to }),
  'a list of allowed addresses': (session, to) => underRule(session, { kind: 'destinations', allowed: [sender, to] }),
  'a witness': (session, to) => underRule(session, { kind: 'witnesses', threshold: 1, witnesses: [to] }),
}
const PATHS = {
  ...PLANS,
  'an item': (_, to) => planNoteReveal(itemSession, { leaf, to }),
  'a mint': (_, to) => ghostlight.mint({ wallet, token: issued.token, amount: 1n, to }),
}

describe.each(Object.entries(PATHS))('%s', (_, plan) => {
  test('refuses every token, wrapper and router that the lists name', async () => {
    for (const [to, what] of [
      [wrapping.wrapper, 'a token’s wrapper'],
      [wrapping.underlying, 'a token’s contract'],
      [wrapping.token, 'a token’s contract'],
      [issued.router, 'a bridge router'],
      [issued.mirror, 'a token’s contract on Remote Devnet'],
      [deployment.devnet.plainToken, 'a token’s contract'],
      [art, 'a collection’s contract'],
    ])
      await expect(plan(session, to)).rejects.toThrow(`This is ${what}. Money sent there would be lost.`)
  })
})

test('a contract wallet cannot bridge to its own address on a chain where it does not exist', async () => {
  const plan = () => PLANS['a wallet’s bridge transfer'](session, sender)
  await chain.setCode({ address: sender, bytecode: '0x00' })
  await expect(plan()).rejects.toThrow('This contract wallet does not exist on Remote Devnet')
  await chain.setCode({ address: sender, bytecode: '0x' })
  expect((await plan()).transfer.to).toBe(sender)
})

test('no plan shows its recipient to a node', async () => {
  const watched = structuredClone(deployment)
  watched.chainConfig.rpcUrls = [node.url]
  watched.bridgeConfig.hyperlane.remoteDomains[remote.domain].rpcUrl = remoteNode.url
  const spiedOn = await connect(watched)
  const scanner = createScanner(spiedOn.network, memoryStore())
  const to = newAddress()
  for (const plan of Object.values(PLANS))
    await plan(openSession({ ...services(), connection: spiedOn, scanner }, session.keys), to)
  const asked = JSON.stringify([node.calls, remoteNode.calls]).toLowerCase()
  expect([asked.includes(sender.slice(2).toLowerCase()), asked.includes(to.slice(2).toLowerCase())]).toEqual([
    true,
    false,
  ])
})

test('an issuer cannot block an address by naming it as a mirror', async () => {
  const { mirror: victim } = await openRouteTo(newAddress, 'LIE')
  await user.run(user.plan('reveal', 1n, victim))
  expect(await held(victim)).toBe(1n)
})

test('a token that no list names is refused after the user confirms, before the wallet is asked', async () => {
  const stranger = newAddress()
  await chain.setCode({ address: stranger, bytecode: await chain.getCode({ address: deployment.devnet.plainToken }) })
  const unasked = { sendTransaction: expect.unreachable, signTypedData: expect.unreachable }
  const other = await newUser(5n)
  for (const plan of [PLANS['a reveal'], PLANS['a list of allowed addresses']])
    await expect(other.run(await plan(other.session, stranger), unasked)).rejects.toThrow('This is a token’s contract')
  expect(
    await failure(
      ghostlight.mint({ wallet: { ...wallet, ...unasked }, token: issued.token, amount: 1n, to: stranger }),
    ),
  ).toBe('INVALID_ADDRESS')
})

test('a stored transfer to a wrapper is not sent when it is resumed', async () => {
  const other = await newUser(5n)
  const stored = { ...(await other.plan('reveal', 1n, newAddress())), to: wrapping.wrapper }
  await expect(other.run(stored, { sendTransaction: expect.unreachable })).rejects.toThrow('a token’s wrapper')
})

test('the lists of wrappers and routes are read to their end', async () => {
  const nth = (n) => getAddress(numberToHex(0x100000 + n, { size: 20 }))
  const page = toFunctionSelector('page(uint256,uint256)')
  const total = 10_501
  node.fault = (call, forward) => {
    if (call.method !== 'eth_call' || !call.params[0].data.startsWith(page)) return forward(call)
    const [start, limit] = decodeAbiParameters([{ type: 'uint32' }, { type: 'uint32' }], slice(call.params[0].data, 4))
    const isRoutes = getAddress(call.params[0].to) === deployment.bridgeConfig.hyperlane.routeFactory
    const rowOf = (n) => (isRoutes ? [usdc, remote.domain, nth(total + n), usdc] : [usdc, nth(n), usdc])
    const rows = Array.from({ length: Math.max(0, Math.min(limit, total - start)) }, (_, at) => rowOf(start + at))
    const components = rowOf(0).map((value) => ({ type: typeof value === 'number' ? 'uint32' : 'address' }))
    return { result: encodeAbiParameters([{ type: 'tuple[]', components }], [rows]) }
  }
  const crowded = await connect({ ...deployment, chainConfig: { ...deployment.chainConfig, rpcUrls: [node.url] } })
  expect(await listWrappings(crowded)).toHaveLength(total)
  const reveal = (to) => PLANS['a reveal']({ ...session, connection: crowded }, to)
  await expect(reveal(nth(total - 1))).rejects.toThrow('a token’s wrapper')
  await expect(reveal(nth(2 * total - 1))).rejects.toThrow('a bridge router')
})

test('a node that fails does not pass for an answer that the recipient is no token', async () => {
  const [token, invalidCode] = [newAddress(), newAddress()]
  await chain.setCode({ address: token, bytecode: await chain.getCode({ address: deployment.devnet.plainToken }) })
  await chain.setCode({ address: invalidCode, bytecode: '0xfe' })
  node.fault = (call, forward) => forward(call)
  const { client } = await connect({ ...deployment, chainConfig: { ...deployment.chainConfig, rpcUrls: [node.url] } })
  const verdicts = [token, invalidCode, wrapping.wrapper, newAddress()].map((one) => isTokenContract(client, one))
  expect(await Promise.all(verdicts)).toEqual([true, false, false, false])
  for (const reply of [{ status: 503 }, { error: { code: -32000, message: 'header not found' } }]) {
    node.fault = (call, forward) => (call.method === 'eth_call' ? reply : forward(call))
    await expect(isTokenContract(client, token)).rejects.toThrow()
  }
})

test('wrapping the only address that a rule allows does not lock its money', async () => {
  const owner = await newUser()
  const treasury = (await wallet.mined({ data: compiled('OddToken').bytecode })).contractAddress
  for (const allowed of [[getAddress(treasury)], [getAddress(treasury), sender]])
    await owner.run(underRule(owner.session, { kind: 'destinations', allowed }))
  await createWrapper(connection, wallet, treasury, FAST)
  const [only, withAnother] = (await syncAccount(owner.session)).notes
  await expect(planNoteReveal(owner.session, { leaf: withAnother.leaf, to: treasury })).rejects.toThrow('would be lost')
  await owner.run(planNoteReveal(owner.session, { leaf: only.leaf, to: treasury }))
  expect(await held(treasury)).toBe(1n)
})
