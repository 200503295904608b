// Mints and bridge transfers from a wallet are sent once, whatever interrupts them.
import { createWalletClient, custom, encodeFunctionData, parseGwei } from 'viem'
import { afterEach, describe, expect, test } from 'vitest'
import { createGhostlight, memoryStore } from '../src/index.ts'
import { fromReleasedMint } from '../src/sdk/actions/wallet-released.ts'
import { adoptWalletTransfer } from '../src/sdk/actions/wallet-send.ts'
import { storagePrefix } from '../src/sdk/chain/connection.ts'
import { GhostERC20 } from '../src/sdk/generated/abis.ts'
import { encodeJson } from '../src/sdk/storage/json.ts'
import { createWorld, newAddress } from './support/world.ts'

const { url, chain, connection, courier, usdc, newWallet, held, services } = await createWorld({}, { bridge: true })
const prefix = storagePrefix(connection.network)
const [wallet, other] = [await newWallet(), await newWallet()]
const sender = wallet.account.address
const open = (storage = memoryStore()) => createGhostlight({ deployment: url, storage })
const storage = memoryStore()
const ghostlight = await open(storage)
const { address: token } = await ghostlight.deployToken({ wallet, name: 'Once', symbol: 'ONCE', decimals: 0 })
const tokenCall = (functionName, ...args) => ({
  to: token,
  data: encodeFunctionData({ abi: GhostERC20, functionName, args }),
})
await wallet.mined(tokenCall('setMinter', other.account.address, true))

async function resumeMining() {
  await chain.setAutomine(true)
  await chain.mine({ blocks: 1 })
}
afterEach(resumeMining)

const fault = (promise) =>
  promise.then(
    () => 'no failure',
    (error) => error.reason ?? error.code,
  )
const minting = (more) => ({ wallet, token, amount: 5n, to: newAddress(), ...more })
const minted = ({ to }) => held(to, token)
const lost = () => Promise.reject(new Error('The connection was lost.'))
const signer = (sendTransaction) => ({ ...wallet, sendTransaction })
const isApproval = ({ data }) => data.startsWith('0x095ea7b3')

/** Like an extension: its account has no key here, and it chooses its own nonce. */
function browser(answer = (send) => send()) {
  const made = {
    ...createWalletClient({ account: sender, chain: connection.chain, transport: custom(chain) }),
    asked: 0,
    getAddresses: async () => [sender],
    sendTransaction({ nonce: _, ...call }) {
      if (isApproval(call)) return wallet.sendTransaction(call)
      made.asked++
      return answer((changes) => wallet.sendTransaction({ ...call, ...changes }))
    },
  }
  return made
}

function abortAt(stage) {
  const controller = new AbortController()
  return { signal: controller.signal, onProgress: (now) => now.stage === stage && controller.abort() }
}

test('a call that returned is finished, and equal calls at once are each made', async () => {
  const request = minting()
  await ghostlight.mint(request)
  await Promise.all([ghostlight.mint(request), ghostlight.mint(request)])
  const plan = await ghostlight.planMint(request)
  expect([plan.resumed, plan.state, await minted(request)]).toEqual([false, 'unsent', 15n])
  expect(await plan.send()).toEqual(await plan.send())
  expect(await minted(request)).toBe(20n)
})

test('a key holds for good, and is refused for another request or wallet', async () => {
  const request = minting({ idempotencyKey: 'grant 1' })
  await Promise.all([ghostlight.mint(request), ghostlight.mint(request)])
  await (await open(storage)).mint(request)
  for (const change of [{ amount: 6n }, { to: newAddress() }, { wallet: other }])
    expect(await fault(ghostlight.mint({ ...request, ...change }))).toBe('KEY_REUSED')
  expect(await fault(ghostlight.bridgeOut({ ...request, token: usdc }))).toBe('KEY_REUSED')
  expect(await minted(request)).toBe(5n)
})

test('an interrupted mint with a key is not taken over by an equal one without', async () => {
  const request = minting()
  const keyed = { ...request, idempotencyKey: 'bonus' }
  await fault(ghostlight.mint({ ...keyed, wallet: signer((call) => wallet.mined(call).then(lost)) }))
  await expect(ghostlight.mint(request)).rejects.toThrow('has the key “bonus”')
  await ghostlight.mint(keyed)
  await ghostlight.mint(request)
  expect(await minted(request)).toBe(10n)
})

test('a process that dies at any write mints once', async () => {
  for (const isWritten of [false, true])
    for (let fatal = 1; fatal <= (isWritten ? 3 : 4); fatal++) {
      const [request, disk] = [minting(), memoryStore()]
      let writes = 0
      async function set(key, value) {
        const isRecord = key.includes('wallet-transfers')
        if (isRecord) writes++
        if (writes < fatal || (writes === fatal && isWritten)) await disk.set(key, value)
        if (isRecord && writes >= fatal) throw new Error('killed')
      }
      expect(await fault((await open({ ...disk, set })).mint(request))).toBe('STORAGE_FAILED')
      await chain.mine({ blocks: 1 })
      await (await open(disk)).mint(request)
      expect(await minted(request)).toBe(5n)
    }
})

test('a signer reuses its nonce, so an attempt that turns up late cannot land', async () => {
  const request = minting()
  let withheld: object
  const silent = signer((call) => {
    withheld = call
    return lost()
  })
  expect(await fault(ghostlight.mint({ ...request, wallet: silent }))).toBe('UNKNOWN')
  expect(await fault(ghostlight.mint({ ...request, wallet: browser() }))).toBe('REQUEST_UNANSWERED')
  await ghostlight.mint(request)
  await expect(wallet.sendTransaction(withheld)).rejects.toThrow(/nonce/i)
  expect(await minted(request)).toBe(5n)
})

test('a signer waits while its nonce is pending, and takes another once something else has used it', async () => {
  const request = minting()
  await fault(ghostlight.mint({ ...request, wallet: signer(lost) }))
  await chain.setAutomine(false)
  await wallet.sendTransaction({ to: sender })
  expect(await fault(ghostlight.mint(request))).toBe('WALLET_BUSY')
  await resumeMining()
  await ghostlight.mint(request)
  expect(await minted(request)).toBe(5n)
})

test('a reorg that drops a keyed mint has it sent again, with the same nonce', async () => {
  const request = minting({ idempotencyKey: 'grant 2' })
  const [id, nonce] = [await chain.snapshot(), await chain.getTransactionCount({ address: sender })]
  await ghostlight.mint(request)
  await chain.revert({ id })
  await chain.mine({ blocks: 2 })
  expect(await minted(request)).toBe(0n)
  const { transaction } = await (await ghostlight.planMint(request)).send()
  expect([await minted(request), (await chain.getTransaction({ hash: transaction })).nonce]).toEqual([5n, nonce])
})

test('a mint that a reorg moves below the block of its request is found', async () => {
  const request = minting({ wallet: browser(lost) })
  const id = await chain.snapshot()
  await chain.mine({ blocks: 5 })
  await fault(ghostlight.mint(request))
  await chain.revert({ id })
  await wallet.mined(tokenCall('mint', request.to, 5n))
  await ghostlight.mint(request)
  expect([await minted(request), request.wallet.asked]).toEqual([5n, 1])
})

describe.each([
  ['a mint', minting, (request, options) => ghostlight.mint(request, options), minted],
  [
    'a bridge transfer',
    (more) => minting({ token: usdc, wait: false, ...more }),
    (request, options) => ghostlight.bridgeOut(request, options),
    async ({ to }) => {
      const logs = await chain.request({ method: 'eth_getLogs', params: [{ fromBlock: '0x0' }] })
      const { mailbox } = connection.network.deployment.bridgeConfig.hyperlane
      const isTo = ({ address, data }) => address === mailbox.toLowerCase() && data.includes(to.slice(2).toLowerCase())
      return 5n * BigInt(logs.filter(isTo).length)
    },
  ],
])('%s from a browser wallet', (_, requestOf, call, sent) => {
  test('is found when the answer is lost', async () => {
    const request = requestOf({ wallet: browser((send) => send().then(lost)) })
    expect(await fault(call(request))).toBe('UNKNOWN')
    await chain.mine({ blocks: 1 })
    await call(request)
    expect([await sent(request), request.wallet.asked]).toEqual([5n, 1])
  })

  test('is not asked for again until the user says so, and someone else’s equal one is not taken for it', async () => {
    const request = requestOf()
    await fault(call({ ...request, wallet: browser(lost) }))
    await call({ ...request, wallet: other })
    const again = { ...request, wallet: browser() }
    expect([await fault(call(again)), again.wallet.asked]).toEqual(['REQUEST_UNANSWERED', 0])
    await call({ ...again, askAgain: true })
    expect(await sent(request)).toBe(10n)
  })

  test('is not asked for again while the wallet has a pending transaction, whatever the user says', async () => {
    const request = requestOf({
      wallet: browser((send) => chain.setAutomine(false).then(() => send().then(lost))),
      askAgain: true,
    })
    await fault(call(request))
    expect(await fault(call(request))).toBe('WALLET_BUSY')
    await resumeMining()
    await call(request)
    expect([await sent(request), request.wallet.asked]).toEqual([5n, 1])
  })

  test('can be asked for again after a refusal, even one that comes after the caller stopped waiting', async () => {
    const [controller, request] = [new AbortController(), requestOf()]
    const slow = browser(async () => {
      controller.abort()
      await new Promise((resolve) => setTimeout(resolve, 50))
      throw { code: 4001 }
    })
    expect(await fault(call({ ...request, wallet: slow }, { signal: controller.signal }))).toBe('CANCELLED')
    await expect.poll(() => fault(call({ ...request, wallet: browser() })), { timeout: 20_000 }).toBe('no failure')
    expect(await sent(request)).toBe(5n)
  })

  test('is found when it was sped up', async () => {
    let speedUp: () => Promise<unknown>
    const request = requestOf({
      wallet: browser(async (send) => {
        await chain.setAutomine(false)
        const nonce = await chain.getTransactionCount({ address: sender })
        speedUp = () => send({ nonce, maxFeePerGas: parseGwei('90'), maxPriorityFeePerGas: parseGwei('50') })
        return send()
      }),
    })
    expect(await fault(call(request, abortAt('confirming')))).toBe('CANCELLED')
    await speedUp()
    await resumeMining()
    await call(request)
    expect([await sent(request), request.wallet.asked]).toEqual([5n, 1])
  })
})

test('a reorg during the wait for delivery has the transfer sent again, and delivered once', async () => {
  const request = { wallet, token: usdc, amount: 7n, to: newAddress() }
  await courier.stop()
  const [id, before] = [await chain.snapshot(), await held(sender)]
  const seen = []
  function onMessage({ stage }) {
    if (seen.push(stage) === 1) void chain.revert({ id })
    else if (seen.length === 2) courier.start()
  }
  const { message } = await ghostlight.bridgeOut(request, { onMessage })
  expect([message.stage, seen.slice(0, 2), before - (await held(sender))]).toEqual(['delivered', ['sent', 'sent'], 7n])
})

test('a damaged record stops, is kept, and is discarded only with a warning of the equal mint', async () => {
  const [disk, request, names] = [memoryStore(), minting(), new Set()]
  const client = await open({ ...disk, set: (key, value) => names.add(key) && disk.set(key, value) })
  const { transaction } = await (await client.planMint(request)).send()
  const name = `${prefix}/wallet-transfers-v1/${sender}`
  const damaged = Buffer.from(
    Buffer.from(await disk.get(name))
      .toString()
      .replace('"5"', '"4"'),
  )
  await disk.set(name, damaged)
  await expect(client.mint(request)).rejects.toMatchObject({ code: 'STORAGE_FAILED', reason: 'WALLET_RECORD_DAMAGED' })
  const plan = await client.planMint({ ...request, discardDamaged: true })
  expect([plan.warnings.join(), await disk.get(name)]).toEqual([expect.stringContaining(transaction), damaged])
  await plan.send()
  expect(await disk.get([...names].find((key) => key.includes('-damaged-')))).toEqual(damaged)
  expect(await minted(request)).toBe(10n)
})

test('the release’s mint is followed, and not sent again', async () => {
  const request = minting({ wallet: browser() })
  const [afterBlock, nonce] = [await chain.getBlockNumber(), await chain.getTransactionCount({ address: sender })]
  await chain.setAutomine(false)
  const hash = await wallet.sendTransaction(tokenCall('mint', request.to, 5n))
  const stored = { request: { token, to: request.to, amount: 5n, afterBlock }, sent: { hash, from: sender, nonce } }
  await adoptWalletTransfer(services(storage), fromReleasedMint(stored))
  const plan = await ghostlight.planMint(request)
  expect(plan).toMatchObject({ resumed: true, state: 'pending' })
  const [{ transaction }] = await Promise.all([plan.send(), resumeMining()])
  expect([transaction, await minted(request), request.wallet.asked]).toEqual([hash, 5n, 0])
})

test('the release’s bridge file stops a repeat while it is unanswered or damaged', async () => {
  const { token: _, chain: __, ...found } = (await ghostlight.bridgeRoutes()).find((one) => one.token.address === usdc)
  const [route, to] = [{ ...found, token: usdc }, newAddress()]
  const name = `${prefix}/bridge-v1/${['out', route.router, route.domain, sender, to, 3n].join('-')}`
  const after = { origin: Number(await chain.getBlockNumber()), destination: 0 }
  const order = { route, direction: 'out', amount: 3n, sender, recipient: to }
  const file = encodeJson({ ...order, id: 'old', createdAt: Date.now(), fee: 10n ** 15n, after, offered: true })
  const [request, before] = [{ wallet, token: usdc, amount: 3n, to, wait: false }, await held(sender)]
  await storage.set(name, file.slice(1))
  expect(await fault(ghostlight.bridgeOut(request))).toBe('WALLET_RECORD_DAMAGED')
  await storage.set(name, file)
  expect(await fault(ghostlight.bridgeOut(request))).toBe('REQUEST_UNANSWERED')
  expect(await ghostlight.bridgeOut({ ...request, askAgain: true })).toMatchObject({ resumed: true })
  expect([before - (await held(sender)), await storage.get(name)]).toEqual([3n, undefined])
})

test('a token’s first supply is not asked for twice, and is no later mint’s first attempt', async () => {
  const request = { name: 'Supply', symbol: 'SUP', decimals: 0, wallet }
  const { address } = await ghostlight.deployToken(request)
  let answer: () => Promise<unknown>
  const late = browser((send) => {
    answer = send
    return lost()
  })
  await fault(ghostlight.deployToken({ ...request, supply: 9n, wallet: late }))
  expect(await fault(ghostlight.deployToken({ ...request, supply: 9n, wallet: late }))).toBe('REQUEST_UNANSWERED')
  await answer()
  await chain.mine({ blocks: 1 })
  await ghostlight.deployToken({ ...request, supply: 9n, wallet: late })
  await ghostlight.mint({ wallet, token: address, amount: 9n })
  expect([await held(sender, address), late.asked]).toEqual([18n, 1])
})
