// The SDK's public calls for the bridge and for wrapping.
import { createWalletClient, getAddress, http } from 'viem'
import { expect, test } from 'vitest'
import { createGhostlight, generatePhrase, memoryStore } from '../src/index.ts'
import { deployErc20, forgetfulRelayer, remoteBalances } from './support/bridge.ts'
import { createWorld, failure, newAddress } from './support/world.ts'

const world = await createWorld({}, { bridge: true })
const { url, courier, newWallet, held } = world
const [heldAbroad, forgetful] = [remoteBalances(world), await forgetfulRelayer(world)]
const open = () => createGhostlight({ deployment: url, storage: memoryStore() })
const [ghostlight, wallet, words] = [await open(), await newWallet(), generatePhrase()]
const account = await ghostlight.openAccount(words)
const route = (await ghostlight.bridgeRoutes()).find(({ token }) => token.symbol === 'gUSDC')
const abroad = ({ account }) => createWalletClient({ account, chain: route.chain, transport: http() })
const [M, token] = [1_000_000n, 'gUSDC']

test('a wallet bridges all that it holds in, and follows a message that it did not wait for', async () => {
  const user = await newWallet()
  const { address } = user.account
  const plan = await ghostlight.planBridge({ direction: 'in', wallet: abroad(user), token, amount: 'max' })
  expect(plan).toMatchObject({ amount: 1000n * M, bridgeFee: 10n ** 15n, origin: { id: 5447 }, to: address })
  expect([plan.paidWith.symbol, plan.arrivesAs.symbol]).toEqual(['USDC', 'gUSDC'])
  expect(await heldAbroad(address)).toBe(1000n * M)
  expect((await plan.send()).message.stage).toBe('delivered')
  expect([await heldAbroad(address), await held(address)]).toEqual([0n, 2000n * M])
  expect(await failure(ghostlight.bridgeIn({ wallet: abroad(user), token, amount: 'max' }))).toBe(
    'INSUFFICIENT_BALANCE',
  )

  await courier.stop()
  const sent = await ghostlight.bridgeOut({ wallet: user, token, amount: 3n, chain: 5447, wait: false })
  const message = JSON.parse(JSON.stringify(sent.message))
  expect((await ghostlight.followMessage(message, { wait: false })).stage).toBe('sent')
  courier.start()
  expect((await (await open()).followMessage(message)).stage).toBe('delivered')
  expect(await heldAbroad(address)).toBe(3n)
  expect(await failure(ghostlight.followMessage({ ...message, id: `0x${'11'.repeat(32)}` }))).toBe(
    'TRANSACTION_DROPPED',
  )
})

test('a request that names nothing real is refused', async () => {
  const request = { wallet, token, amount: 1n }
  const watching = await ghostlight.openAccount(account.viewingKey())
  const refusals = [
    [ghostlight.bridgeOut({ ...request, chain: 'Mars' }), { reason: 'NO_ROUTE' }],
    [ghostlight.bridgeOut({ ...request, amount: 1 }), { code: 'INVALID_AMOUNT' }],
    [ghostlight.bridgeOut({ ...request, amount: 'max', idempotencyKey: 'a' }), { code: 'INVALID_INPUT' }],
    [ghostlight.bridgeOut({ ...request, to: route.router }), { code: 'INVALID_ADDRESS' }],
    [ghostlight.bridgeIn(request), { code: 'WRONG_CHAIN' }],
    [ghostlight.planBridge(request), { code: 'INVALID_INPUT' }],
    [ghostlight.planRoute(request), { code: 'WRONG_WALLET' }],
    [ghostlight.unwrap(request), { reason: 'NO_WRAPPER' }],
    [ghostlight.findWrapper(newAddress()), { code: 'INVALID_ADDRESS' }],
    [account.planSendOn({ forwarder: newAddress(), action: 'transfer', to: newAddress() }), { code: 'INVALID_INPUT' }],
    [watching.waitingFunds(), { code: 'WATCH_ONLY' }],
  ]
  await Promise.all(refusals.map(([call, error]) => expect(call).rejects.toMatchObject(error)))
})

test('an issuer opens a route once, and bridges over it', async () => {
  const { address } = await ghostlight.deployToken({ wallet, name: 'Club', symbol: 'CLUB', decimals: 0, supply: 9n })
  const request = { wallet, token: address }
  expect((await ghostlight.planRoute(request)).steps).toEqual(['mirror', 'open'])
  expect(await failure(ghostlight.openRoute(request))).toBe('WALLET_DISCONNECTED')
  const opened = await ghostlight.openRoute({ ...request, remoteWallet: abroad(wallet) })
  expect([await ghostlight.openRoute(request), (await ghostlight.planRoute(request)).steps]).toEqual([opened, []])
  await ghostlight.bridgeOut({ ...request, amount: 4n })
  expect(await heldAbroad(wallet.account.address, opened.remoteToken)).toBe(4n)
})

test('a private bridge transfer with a key is delivered once, from any device', async () => {
  await account.commit({ wallet, token, amount: 50n * M })
  const request = { token, amount: 20n * M, to: newAddress(), idempotencyKey: 'invoice 7' }
  expect(await account.planBridgeOut(request)).toMatchObject({
    kind: 'reveal',
    steps: 1,
    destination: { id: 5447 },
    arrivesAs: { symbol: 'USDC', decimals: 6 },
  })
  const stages = []
  const { messages } = await account.bridgeOut(request, { onMessage: ({ stage }) => stages.push(stage) })
  const again = await (await (await open()).openAccount(words)).bridgeOut(request)
  expect([stages.at(-1), again.resumed, again.messages]).toEqual(['delivered', true, messages])
  expect(await heldAbroad(request.to)).toBe(20n * M)
})

test('money that was revealed but not bridged is listed and sent on, and the transfer then ends', async () => {
  const request = { token, amount: 10n * M, to: newAddress(), relayer: forgetful, maxFee: M }
  await expect(account.bridgeOut(request)).rejects.toMatchObject({
    reason: 'NOT_FORWARDED',
    details: { waiting: 10n * M },
  })
  const [{ forwarder, amount }] = await account.waitingFunds()
  expect([amount, await held(forwarder)]).toEqual([10n * M, 10n * M])
  const onward = { forwarder, action: 'bridge', to: request.to }
  expect(await failure(account.sendOn({ ...onward, maxFee: 0n }))).toBe('FEE_TOO_HIGH')
  const { fee, message } = await account.sendOn(onward)
  expect([message.stage, await heldAbroad(request.to)]).toEqual(['delivered', 10n * M - fee])
  expect(await account.sendOn(onward)).toMatchObject({ resumed: true, message })
  await expect(account.sendOn({ ...onward, to: newAddress() })).rejects.toMatchObject({ reason: 'MISDIRECTED' })
  expect(await account.bridgeOut(request)).toMatchObject({ resumed: true, messages: [{ id: message.id }] })
  expect(await account.waitingFunds()).toEqual([])
})

test('an ERC-20 is wrapped and committed, and unwrapped from the account and from a wallet', async () => {
  const underlying = getAddress(await deployErc20(wallet, 100n * M))
  const [to, sender] = [newAddress(), wallet.account.address]
  expect(await ghostlight.findWrapper(underlying)).toMatchObject({ underlying: { decimals: 6 }, wrapper: undefined })
  const wrapper = await ghostlight.createWrapper({ wallet, underlying })
  expect(await ghostlight.createWrapper({ wallet, underlying })).toEqual(wrapper)
  expect(await ghostlight.wrappers()).toContainEqual(wrapper)
  expect(wrapper.token.decimals).toBe(6)

  const wrapping = { wallet, token: underlying, amount: 60n * M, idempotencyKey: 'wrap 1' }
  await account.wrap(wrapping)
  expect((await account.wrap(wrapping)).resumed).toBe(true)
  const plain = { address: underlying, symbol: (await ghostlight.findWrapper(underlying)).underlying.symbol }
  expect(await account.planWrap({ wallet, token: wrapper.token.address, amount: 'max' })).toMatchObject({
    amount: 40n * M,
    paidWith: plain,
  })
  await account.reveal({ wallet, token: wrapper.token.address, amount: 10n * M, to: sender })
  expect(await account.planUnwrap({ wallet, token: underlying, amount: 'max', to })).toMatchObject({
    amount: 50n * M,
    arrivesAs: plain,
  })
  expect(await ghostlight.planUnwrap({ wallet, token: underlying, amount: 'max' })).toMatchObject({ arrivesAs: plain })
  await account.unwrap({ wallet, token: underlying, amount: 'max', to })
  expect(await held(to, underlying)).toBe(50n * M)

  const keyed = { wallet, token: underlying, amount: 4n * M, to, idempotencyKey: 'unwrap 1' }
  expect((await ghostlight.unwrap(keyed)).transaction).toBe((await ghostlight.unwrap(keyed)).transaction)
  // A refused “max” does not fix the amount of the next one.
  const refusing = { ...wallet, sendTransaction: () => Promise.reject({ code: 4001 }) }
  const all = { wallet, token: underlying, amount: 'max' }
  await expect(ghostlight.unwrap({ ...all, wallet: refusing })).rejects.toMatchObject({ code: 'WALLET_REFUSED' })
  await ghostlight.unwrap({ ...all, amount: M })
  await ghostlight.unwrap(all)
  expect([await held(to, underlying), await held(sender, underlying)]).toEqual([54n * M, 46n * M])
})
