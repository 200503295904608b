import fc from 'fast-check'
import { createWalletClient, custom, encodeFunctionData, erc20Abi, parseAbi, zeroAddress } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { afterEach, expect, test } from 'vitest'
import { metadataOf, signCheckpoint } from '../src/devnet/courier.ts'
import { forwarderAddress, forwarderKey } from '../src/protocol/forwarder.ts'
import { reservedSalt, tokenInitCodeHash } from '../src/protocol/salt.ts'
import { createScanner } from '../src/sdk/account/scanner.ts'
import { sendOn } from '../src/sdk/actions/send-on.ts'
import { predictAddress, tokenCreationCode } from '../src/sdk/actions/tokens.ts'
import { bridgeStage } from '../src/sdk/actions/wallet-bridge.ts'
import { planWalletTransfer } from '../src/sdk/actions/wallet-plan.ts'
import { sendWalletTransfer } from '../src/sdk/actions/wallet-send.ts'
import { connect } from '../src/sdk/chain/connection.ts'
import { receiptOf } from '../src/sdk/chain/follow.ts'
import { decodeMessage, MAILBOX, toWord } from '../src/sdk/contracts/bridge/hyperlane.ts'
import { deployMirror, nextRouteStep, openRoute } from '../src/sdk/contracts/bridge/issuer-route.ts'
import { mailboxLogOf, messageStage } from '../src/sdk/contracts/bridge/messages.ts'
import { checkRoute, listRoutes } from '../src/sdk/contracts/bridge/routes.ts'
import { openBridge } from '../src/sdk/contracts/bridge/sides.ts'
import { createWrapper, findWrappable } from '../src/sdk/contracts/wrappers.ts'
import { CommitRevealVault, GhostERC20, GhostERC20Factory, GhostWrapper } from '../src/sdk/generated/abis.ts'
import { pricingOf } from '../src/sdk/operations/capacity.ts'
import { PLAIN_TRANSFER } from '../src/sdk/operations/forwarding.ts'
import { unfinished } from '../src/sdk/operations/kinds/index.ts'
import { runOperation, stopOperation } from '../src/sdk/operations/run.ts'
import { chooseNotes } from '../src/sdk/operations/select.ts'
import { openSession, syncAccount } from '../src/sdk/operations/session.ts'
import { spendData } from '../src/sdk/operations/spend.ts'
import { openRelayer } from '../src/sdk/service/relayer.ts'
import { postJson } from '../src/sdk/service/request.ts'
import { memoryStore } from '../src/sdk/storage/store.ts'
import { chainClient } from './support/chain-client.ts'
import { compiled } from './support/compiled.ts'
import { faultyProxy, faultyService, onEachInSnapshot } from './support/faulty-proxy.ts'
import { planCommit, plannedFee, planSpend, planWrap, proveStep, unwrapAll } from './support/plans.ts'
import { eventually } from './support/relayer.ts'
import { createWorld, FAST, failure, newAddress } from './support/world.ts'

const { chain, connection, courier, deployment, url, usdc, newUser, held, services } = await createWorld(
  {},
  { bridge: true },
)
const bridge = openBridge(connection)
const {
  home,
  remotes: [remote],
} = bridge
const far = chainClient(`${url}/remote-rpc`)
const node = await faultyProxy(`${url}/remote-rpc`)
const relayer = openRelayer(connection.network)
const keeper = await faultyService(relayer.url)
const route = (await listRoutes(bridge)).find(({ token }) => token === usdc)
const M = 1_000_000n
afterEach(courier.start)

const abroad = ({ wallet }) =>
  createWalletClient({ account: wallet.account, chain: remote.chain, transport: custom(far) })
const heldAbroad = (holder, address = route.remoteToken) =>
  far.readContract({ abi: erc20Abi, address, functionName: 'balanceOf', args: [holder] })
const supplyOf = (client, address) => client.readContract({ abi: erc20Abi, address, functionName: 'totalSupply' })
const issued = async (token) =>
  (await supplyOf(chain, token)) +
  (await chain.readContract({
    abi: CommitRevealVault,
    address: connection.network.vault,
    functionName: 'outstanding',
    args: [token],
  }))
const plan = (user, direction, amount, changes) => {
  const { address } = user.wallet.account
  const request = { kind: 'bridge', route, direction, amount, sender: address, to: address }
  return planWalletTransfer(user.session, { ...request, ...changes })
}
async function send(user, ...request) {
  const planned = await plan(user, ...request)
  const wallet = request[0] === 'in' ? abroad(user) : user.wallet
  return { ...planned, landed: await sendWalletTransfer(user.session, planned, wallet, FAST) }
}
const transferStatus = async ({ transfer, landed }) => ({
  id: landed.messageId,
  stage: await bridgeStage(bridge, transfer, landed),
})
const delivered = (transfer) => eventually(() => transferStatus(transfer)).toMatchObject({ stage: 'delivered' })

const inTenMinutes = async () => (await chain.getBlock()).timestamp + 600n

async function inFlight({ router, remoteRouter }) {
  const logs = await Promise.all([home, remote].map((side) => mailboxLogOf(side, 0)()))
  const waiting = logs.flatMap(({ dispatches }, at) =>
    [...dispatches.values()].filter(({ id }) => !logs[1 - at].delivered.has(id)),
  )
  const ours = waiting
    .map(({ message }) => decodeMessage(message))
    .filter(({ sender }) => [router, remoteRouter].includes(sender))
  return ours.reduce((sum, { transfer }) => sum + transfer.amount, 0n)
}

async function bridgeOut(user, amount, to) {
  const forwarding = {
    action: 'bridge',
    via: route.router,
    domain: route.domain,
    coin: (await checkRoute(bridge, route)).fees.out,
  }
  const quote = await relayer.quote(usdc, forwarding.coin, undefined, true)
  return planSpend(user.session, { kind: 'reveal', token: usdc, amount, to, quote, forwarding })
}

test('every demo token is backed to the unit, and stays so whatever is in flight', async () => {
  const user = await newUser(50n * M)
  for (const each of await listRoutes(bridge))
    expect(await heldAbroad(each.remoteRouter, each.remoteToken)).toBe(await issued(each.token))
  await courier.stop()
  const steps = fc.sample(
    fc.tuple(fc.constantFrom('in', 'out', 'commit', 'drip', 'deliver'), fc.bigInt(1n, 40n * M)),
    16,
  )
  let mostInFlight = 0n
  for (const [step, amount] of steps) {
    if (step === 'commit') await user.run(planCommit(user.session, usdc, amount))
    else if (step === 'drip') await newUser()
    else if (step !== 'deliver') await send(user, step, amount)
    else {
      courier.start()
      await eventually(() => inFlight(route)).toBe(0n)
      await courier.stop()
    }
    const flying = await inFlight(route)
    expect(await heldAbroad(route.remoteRouter)).toBe((await issued(usdc)) + flying)
    if (flying > mostInFlight) mostInFlight = flying
  }
  expect(mostInFlight).toBeGreaterThan(0n)
})

test('the courier catches up after a restart, and its checkpoints are the hook’s own', async () => {
  const user = await newUser()
  await courier.stop()
  const transfer = await send(user, 'in', 7n)
  expect((await transferStatus(transfer)).stage).toBe('sent')
  await chain.setAutomine(false)
  courier.start()
  await eventually(() => transferStatus(transfer)).toMatchObject({ stage: 'signed' })
  await chain.setAutomine(true)
  await chain.mine({ blocks: 1 })
  await delivered(transfer)
  expect(await held(user.wallet.account.address)).toBe(1000n * M + 7n)

  const [root, index] = await far.readContract({
    abi: parseAbi(['function latestCheckpoint() view returns (bytes32, uint32)']),
    address: remote.merkleTreeHook,
    functionName: 'latestCheckpoint',
  })
  const { value } = await (await fetch(`${remote.checkpointUrl}/checkpoint_${index}_with_id.json`)).json()
  expect(value).toMatchObject({ checkpoint: { root, index }, message_id: (await transferStatus(transfer)).id })
})

test('an unsigned, replayed or wrongly addressed message, and one from a stranger, are refused', async () => {
  const user = await newUser()
  await courier.stop()
  const { id } = await transferStatus(await send(user, 'in', 5n))
  const dispatch = parseAbi(['function dispatch(uint32, bytes32, bytes) payable'])
  const body = `${toWord(user.wallet.account.address)}${'ff'.padStart(64, '0')}`
  await receiptOf(
    far,
    await abroad(user).writeContract({
      abi: dispatch,
      address: remote.mailbox,
      functionName: 'dispatch',
      args: [home.domain, toWord(route.router), body],
      value: 10n ** 16n,
    }),
  )
  const [honest, strangers] = [...(await mailboxLogOf(remote, 0)()).dispatches.values()].slice(-2)
  async function process(side, { message, ...rest }, signer) {
    const checkpoint = { ...rest, root: id }
    const metadata = metadataOf(remote, {
      ...checkpoint,
      signature: signer === null ? '0x' : await signCheckpoint(remote, checkpoint, signer),
    })
    return side.client.simulateContract({
      abi: MAILBOX,
      address: side.mailbox,
      functionName: 'process',
      args: [metadata, message],
    })
  }
  await process(home, honest)
  await expect(process(home, honest, null)).rejects.toThrow('reverted')
  await expect(process(home, honest, privateKeyToAccount(generatePrivateKey()))).rejects.toThrow('!threshold')
  await expect(process(home, { ...honest, message: `${honest.message.slice(0, -2)}ff` })).rejects.toThrow('!threshold')
  await expect(process(remote, honest)).rejects.toThrow('unexpected destination')
  await expect(process(home, strangers)).rejects.toThrow('Enrolled router does not match sender')
  const handle = parseAbi(['function handle(uint32, bytes32, bytes)'])
  await expect(
    chain.simulateContract({
      abi: handle,
      address: route.router,
      functionName: 'handle',
      args: [remote.domain, toWord(route.remoteRouter), body],
    }),
  ).rejects.toThrow('sender not mailbox')

  // The stranger's message holds up no later one.
  courier.start()
  await delivered(await send(user, 'in', 6n))
  await expect(process(home, honest)).rejects.toThrow('already delivered')
  expect(await held(user.wallet.account.address)).toBe(1000n * M + 11n)
})

test('a bad recipient, route or collateral is refused before any signature', async () => {
  const user = await newUser()
  const token = newAddress()
  await far.setCode({ address: token, bytecode: await far.getCode({ address: route.remoteToken }) })
  for (const recipient of [
    route.remoteToken,
    route.remoteRouter,
    route.router,
    usdc,
    connection.network.vault,
    remote.mailbox,
    zeroAddress,
  ])
    expect(await failure(plan(user, 'out', 1n, { to: recipient }))).toBe('INVALID_ADDRESS')
  // No list names this token, so only the far chain can tell, and it is asked once the user has confirmed.
  const unasked = { ...user, wallet: { ...user.wallet, sendTransaction: expect.unreachable } }
  expect(await failure(send(unasked, 'out', 1n, { to: token }))).toBe('INVALID_ADDRESS')
  const holder = await newUser(2n * M)
  expect(await failure(runOperation(holder.session, await bridgeOut(holder, M, token), 'relayer', FAST))).toBe(
    'INVALID_ADDRESS',
  )
  const other = (await listRoutes(bridge))[0]
  await expect(plan(user, 'in', 1n, { route: { ...other, router: route.router, token: usdc } })).rejects.toThrow(
    'does not know the other one',
  )
  await expect(plan(user, 'in', 1n, { route: { ...route, remoteRouter: newAddress() } })).rejects.toThrow(
    'cannot be used',
  )
  await expect(plan(user, 'out', (await heldAbroad(route.remoteRouter)) + 1n)).rejects.toThrow('other side holds only')
  expect(await failure(plan(user, 'in', 1001n * M))).toBe('INSUFFICIENT_BALANCE')
})

test('a transfer whose wallet answer is lost is found by its message, and not sent again', async () => {
  const user = await newUser()
  const sendTransaction = (call) =>
    call.to === usdc
      ? user.wallet.sendTransaction(call)
      : user.wallet.mined(call).then(() => Promise.reject(new Error('crash')))
  const through = (sendTransaction) => send({ ...user, wallet: { ...user.wallet, sendTransaction } }, 'out', 9n)
  expect(await failure(through(sendTransaction))).toBe('UNKNOWN')
  await delivered(await through(expect.unreachable))
  expect(await heldAbroad(user.wallet.account.address)).toBe(1000n * M + 9n)
})

/** What each forwarder has left, how often it sent, and its coin. */
const forwardersOf = ({ forwarded }) =>
  Promise.all(
    forwarded.map(async ({ left, sent, forwarder }) => [
      left,
      sent.length,
      await chain.getBalance({ address: forwarder }),
    ]),
  )

test('where a spend takes one note, each note has a forwarder and pays the bridge’s fee', async () => {
  const [user, to] = [await newUser(3n * M, 4n * M), newAddress()]
  const { SPEND_MANY_VERIFIER_ADDRESS: _, ...contractAddresses } = deployment.contractAddresses
  const oneNote = await connect({ ...deployment, contractAddresses })
  const scanner = createScanner(oneNote.network, memoryStore())
  const session = openSession({ ...services(), connection: oneNote, scanner }, user.session.keys)
  const operation = await bridgeOut({ ...user, session }, 6n * M, to)
  await runOperation(session, operation, 'relayer', FAST)
  await eventually(() => heldAbroad(to)).toBe(6n * M)
  expect(await user.balance()).toBe(M - plannedFee(operation))
  expect(await forwardersOf(await syncAccount(session))).toEqual(Array(2).fill([0n, 1, 0n]))
})

test('reveal and bridge out: two notes, no coin, exact, and the remote node is asked about no message', async () => {
  const user = await newUser(3n * M, 4n * M)
  const to = newAddress()
  const operation = await bridgeOut(user, 6n * M, to)
  await runOperation(user.session, operation, 'relayer', FAST)
  await eventually(() => heldAbroad(to)).toBe(6n * M)
  const view = await syncAccount(openSession(services(), user.session.keys))
  expect([await user.balance(), view.activity[0]]).toMatchObject([
    M - plannedFee(operation),
    { counterparty: to, forwarding: { action: 'bridge', domain: 5447 } },
  ])
  expect(await forwardersOf(view)).toEqual([[0n, 1, 0n]])

  const watched = structuredClone(deployment)
  watched.bridgeConfig.hyperlane.remoteDomains[5447].rpcUrl = node.url
  const [side] = openBridge(await connect(watched)).remotes
  const { messageId } = view.forwarded[0].sent[0]
  expect(await messageStage(messageId, { side: home, fromBlock: 0 }, { side, fromBlock: 0 })).toBe('delivered')
  expect(JSON.stringify(node.calls)).not.toContain(messageId.slice(2))

  node.fault = () => ({ status: 500 })
  const cutOff = await connect(watched)
  await expect(checkRoute(openBridge(cutOff), route)).rejects.toThrow('Remote Devnet does not answer')
})

test('nobody can redirect it; a spend submitted alone is found by a restored account and sent on', async () => {
  const [user, thief] = [await newUser(5n * M), await newUser()]
  const [to, own] = [newAddress(), thief.wallet.account.address]
  const operation = await bridgeOut(user, 2n * M, to)
  const submission = await proveStep(user.session, operation, operation.steps[0], inTenMinutes)
  const { forward, spend } = submission
  await expect(
    relayer.submit({ ...submission, forward: { ...forward, instruction: { ...forward.instruction, recipient: own } } }),
  ).rejects.toThrow('did not sign')
  await thief.wallet.mined({
    to: connection.network.vault,
    data: spendData({ ...submission, forward: undefined }),
    value: spend.gasDrop,
  })

  const restored = openSession(services(), user.session.keys)
  const [waiting] = (await syncAccount(restored)).forwarded
  expect([waiting.left, await held(waiting.forwarder)]).toEqual([2n * M, 2n * M])
  const quote = await relayer.quote(usdc)
  await sendOn(restored, waiting, operation.forwarding, to, quote, FAST)
  const unasked = { ...thief.wallet, sendTransaction: expect.unreachable }
  await sendOn(restored, waiting, operation.forwarding, to, unasked, FAST)
  await expect(sendOn(restored, waiting, PLAIN_TRANSFER, own, unasked, FAST)).rejects.toThrow(`and sent to ${to}`)
  await eventually(() => heldAbroad(to)).toBe(2n * M - quote.fee)
  expect((await syncAccount(restored)).forwarded[0].left).toBe(0n)
})

/** Bridges 2 to a new address through a relayer that keeps the instruction and sends nothing, then gives up. */
async function abandonBridging(user) {
  const operation = await bridgeOut(user, 2n * M, newAddress())
  let kept = {}
  keeper.fault = (path, forward, body) => {
    if (path !== '/api/submit-reveal') return forward()
    kept = JSON.parse(body).forward
    return new Response('', { status: 400 })
  }
  operation.quote.url = keeper.url
  expect(await failure(runOperation(user.session, operation, 'relayer', FAST))).toBe('INVALID_PARAMS')
  await stopOperation(user.session, operation)
  return { operation, kept }
}

test('a note whose instruction a relayer kept is not bridged to anyone else until that expires', async () => {
  const user = await newUser(3n * M, 9n * M)
  const { operation } = await abandonBridging(user)
  const inputOf = async (plan) => (await plan).steps.map(({ inputs }) => inputs[0])
  const instructed = await inputOf(operation)
  expect(await inputOf(bridgeOut(user, 2n * M, newAddress()))).not.toEqual(instructed)
  await expect(bridgeOut(user, 10n * M, newAddress())).rejects.toThrow('can still be sent to its old recipient')
  // The same transfer reuses the note, and a plain reveal does not fill the forwarder.
  expect(await inputOf(bridgeOut(user, 2n * M, operation.to))).toEqual(instructed)
  expect(await inputOf(user.plan('reveal', 2n * M, newAddress()))).toEqual(instructed)

  const stored = (await user.session.journal.list()).find(({ id }) => id === operation.id)
  const view = await syncAccount(user.session)
  const request = {
    token: usdc,
    amount: 2n * M,
    pricing: pricingOf(true),
    to: newAddress(),
    forwarding: operation.forwarding,
  }
  const chosenAt = (time) => chooseNotes({ ...view, time }, [stored], request).map(({ leaf }) => leaf)
  expect(chosenAt(Number(stored.steps[0].deadline))).not.toEqual(instructed)
  expect(chosenAt(Number(stored.steps[0].deadline) + 1)).toEqual(instructed)

  // The journal keeps an old operation for as long as its instruction is live.
  await user.session.journal.save({ ...stored, createdAt: 0 })
  await user.run(planCommit(user.session, usdc, 1n))
  expect(await inputOf(bridgeOut(user, 2n * M, newAddress()))).not.toEqual(instructed)
})

test('a spend that a relayer pairs with another device’s instruction is reported, and never as complete', async () => {
  const user = await newUser(3n * M)
  const { operation: abandoned, kept } = await abandonBridging(user)
  const device = { session: openSession(services(), user.session.keys) }
  const operation = await bridgeOut(device, 2n * M, newAddress())
  keeper.fault = (path, forward, body) =>
    path === '/api/submit-reveal'
      ? fetch(relayer.url + path, postJson({ ...JSON.parse(body), forward: kept }))
      : forward()
  operation.quote.url = keeper.url
  await expect(runOperation(device.session, operation, 'relayer', FAST)).rejects.toThrow(
    `did not go where this transfer asked. It was bridged and sent to ${abandoned.to}`,
  )
  await eventually(() => heldAbroad(abandoned.to)).toBe(2n * M)
  const view = await syncAccount(device.session)
  expect(unfinished([{ ...operation, closed: 'done' }], view)).toHaveLength(1)
})

test('money that its owner sends on to another address is no fault of the first transfer', async () => {
  const user = await newUser(3n * M)
  const operation = await bridgeOut(user, 2n * M, newAddress())
  const { forward, ...alone } = await proveStep(user.session, operation, operation.steps[0], inTenMinutes)
  await user.wallet.mined({ to: connection.network.vault, data: spendData(alone), value: alone.spend.gasDrop })
  await runOperation(user.session, operation, 'relayer', FAST)
  const [waiting] = (await syncAccount(user.session)).forwarded
  expect(await failure(sendOn(user.session, waiting, PLAIN_TRANSFER, route.router, user.wallet, FAST))).toBe(
    'INVALID_ADDRESS',
  )
  const to = newAddress()
  await sendOn(user.session, waiting, PLAIN_TRANSFER, to, user.wallet, FAST)
  expect([await held(to), unfinished(await user.session.journal.list(), await syncAccount(user.session))]).toEqual([
    2n * M,
    [],
  ])
})

test('a snapshot that hides a forwarder’s money behind a false recipient is found out in the background', async () => {
  const user = await newUser(3n * M)
  const operation = await bridgeOut(user, 2n * M, newAddress())
  const { forward, ...alone } = await proveStep(user.session, operation, operation.steps[0], inTenMinutes)
  await user.wallet.mined({ to: connection.network.vault, data: spendData(alone), value: alone.spend.gasDrop })
  const head = Number(await chain.getBlockNumber())
  await eventually(async () => (await (await fetch(`${relayer.url}/api/snapshot`)).json()).block).toBe(head)
  keeper.fault = onEachInSnapshot('spend', { recipient: newAddress() })
  const lied = { ...deployment, relayerConfig: { ...deployment.relayerConfig, baseUrl: keeper.url } }
  const scanner = createScanner({ ...connection.network, deployment: lied }, memoryStore())
  const waiting = async () => (await scanner.account(user.session.keys)).forwarded.map(({ left }) => left)
  expect(await waiting()).toEqual([])
  await eventually(waiting).toEqual([2n * M])
})

test('the forwarder’s key and address are as documented', () => {
  const { address } = forwarderKey(new Uint8Array(16).fill(1), 2n)
  expect([address, forwarderAddress(`0x${'11'.repeat(20)}`, address)]).toEqual([
    '0x039127B07d7B70678c0bD2E73147C65077eB08D3',
    '0x9bE924956c398328e83df4b45cC3D837Ad646e8a',
  ])
})

test('an issuer opens a route: what is locked at home is the mirror’s supply plus what is in flight', async () => {
  const [issuer, stranger] = [await newUser(), await newUser()]
  const { address } = issuer.wallet.account
  const [details, salt] = [{ name: 'Own', symbol: 'gOWN', decimals: 2 }, reservedSalt(address, 1n)]
  const token = predictAddress(connection, salt, tokenInitCodeHash(await tokenCreationCode(connection), details))
  await issuer.wallet.mined({
    to: deployment.contractAddresses.GHOST_ERC20_FACTORY_ADDRESS,
    data: encodeFunctionData({
      abi: GhostERC20Factory,
      functionName: 'deployToken',
      args: [...Object.values(details), salt],
    }),
  })
  await issuer.wallet.mined({
    to: token,
    data: encodeFunctionData({ abi: GhostERC20, functionName: 'mint', args: [address, 500n] }),
  })

  expect(await nextRouteStep(bridge, token, remote)).toBe('mirror')
  await deployMirror(bridge, token, remote, abroad(stranger), FAST)
  await expect(openRoute(bridge, token, remote, stranger.wallet, FAST)).rejects.toThrow('Only a ghost token’s owner')
  await openRoute(bridge, token, remote, issuer.wallet, FAST)
  const own = (await listRoutes(bridge)).at(-1)
  const owner = (client, at) => client.readContract({ abi: GhostERC20, address: at, functionName: 'owner' })
  expect([own.kind, await owner(chain, own.router), await owner(far, own.remoteToken)]).toEqual([
    'issuer',
    zeroAddress,
    zeroAddress,
  ])

  for (const [direction, amount, locked] of [
    ['out', 300n, 300n],
    ['in', 120n, 300n],
  ]) {
    await courier.stop()
    const transfer = await send(issuer, direction, amount, { route: own })
    expect([await held(own.router, token), (await supplyOf(far, own.remoteToken)) + (await inFlight(own))]).toEqual([
      locked,
      locked,
    ])
    courier.start()
    await delivered(transfer)
  }
  expect([
    await held(address, token),
    await heldAbroad(address, own.remoteToken),
    await held(own.router, token),
  ]).toEqual([320n, 180n, 180n])
})

test('a token that returns nothing and needs its allowance reset is wrapped and committed, then revealed and unwrapped', async () => {
  const user = await newUser()
  const { address } = user.wallet.account
  const { abi, bytecode } = compiled('OddToken')
  const odd = (await user.wallet.mined({ data: bytecode })).contractAddress
  const call = (functionName, ...args) =>
    user.wallet.mined({ to: odd, data: encodeFunctionData({ abi, functionName, args }) })
  await call('mint', address, 100n * M)
  await expect(findWrappable(connection, usdc)).rejects.toThrow('ghost token already')
  await createWrapper(connection, user.wallet, odd, FAST)
  const { underlying, wrapping } = await findWrappable(connection, odd)
  expect(underlying).toMatchObject({ name: 'Token', symbol: 'ODD' })
  await call('approve', wrapping.wrapper, 1n)

  await call('script', 1n, '0x')
  const commit = await planWrap(user.session, wrapping, 60n * M)
  await expect(user.run(commit)).rejects.toThrow('takes a fee on transfers')
  await call('script', 0n, '0x')
  await user.run(commit)

  const [to, forwarding] = [newAddress(), { ...PLAIN_TRANSFER, action: 'unwrap', via: wrapping.wrapper }]
  const request = { kind: 'reveal', token: wrapping.token, amount: 10n * M, to, forwarding }
  const quote = await relayer.quote(wrapping.token, 0n, undefined, true)
  await runOperation(user.session, await planSpend(user.session, { ...request, quote }), 'relayer', FAST)
  await user.run(planSpend(user.session, request))
  await user.run(user.plan('reveal', 5n * M, address, wrapping.token))
  await unwrapAll(user, wrapping)
  expect([await held(to, odd), await held(address, odd), await held(wrapping.wrapper, odd)]).toEqual([
    20n * M,
    45n * M,
    await issued(wrapping.token),
  ])
})

test('a wrapped token whose name was cut inside a character is committed with an approval', async () => {
  const user = await newUser()
  const yen = (await user.wallet.mined({ data: compiled('NamedToken').bytecode })).contractAddress
  await createWrapper(connection, user.wallet, yen, FAST)
  const { token, wrapper } = (await findWrappable(connection, yen)).wrapping
  const args = [50n, user.wallet.account.address]
  await user.wallet.mined({ to: wrapper, data: encodeFunctionData({ abi: GhostWrapper, functionName: 'wrap', args }) })
  await user.run(planCommit(user.session, token, 30n))
  expect([await user.balance(token), await held(user.wallet.account.address, token)]).toEqual([30n, 20n])
})
