import { createPublicClient, createWalletClient, http } from 'viem'
import { expect, onTestFinished, test, vi } from 'vitest'
import { createGhostlight, formatAmount, GhostError, generatePhrase, memoryStore, parseAmount } from '../src/index.ts'
import { keysFrom } from '../src/sdk/client/account.ts'
import { openJournal } from '../src/sdk/operations/journal.ts'
import { faultyProxy } from './support/faulty-proxy.ts'
import { createWorld, failure, newAddress } from './support/world.ts'

const { url, deployment, connection, usdc, chain, newWallet, held } = await createWorld({})
const open = (options) => createGhostlight({ deployment: url, storage: memoryStore(), ...options })
const ghostlight = await open()
const wallet = await newWallet()
const [token, ONE] = ['gUSDC', 1_000_000n]
const balanceOf = async (account) => (await account.balances())[0]?.amount ?? 0n

async function funded(amount, from = ghostlight, phrase = generatePhrase()) {
  const account = await from.openAccount(phrase)
  await account.commit({ wallet, token, amount })
  return account
}

const abortedAt = (at, call) => {
  const aborting = new AbortController()
  return failure(call({ signal: aborting.signal, onProgress: ({ stage }) => stage === at && aborting.abort() }))
}

test('a payment, a gift and its claim, with stages, history and a disclosure', async () => {
  const [payer, payee] = [await funded(10n * ONE), await ghostlight.openAccount(generatePhrase())]
  const stages = new Set()
  const paid = await payer.pay(
    { token: ' GUSDC ', amount: 2n * ONE, to: payee.address },
    { onProgress: ({ stage }) => stages.add(stage) },
  )
  expect([...stages]).toEqual(expect.arrayContaining(['syncing', 'quoting', 'proving', 'relaying', 'confirming']))
  expect((await chain.getTransactionReceipt({ hash: paid.transactions[0] })).status).toBe('success')

  const gift = await payer.gift({ token: usdc, amount: ONE })
  expect(gift.link).toContain(`${url}/#/claim?`)
  const claimed = await payee.claim({ link: gift.link })
  expect(claimed.amount + claimed.fee).toBe(ONE)
  expect(await payee.claim({ link: gift.link })).toEqual({ ...claimed, resumed: true })
  expect(await failure(payer.claim({ link: gift.link }))).toBe('NOTE_UNAVAILABLE')
  expect([await balanceOf(payer), await balanceOf(payee)]).toEqual([
    7n * ONE - paid.fee - gift.fee,
    2n * ONE + claimed.amount,
  ])

  const watcher = await ghostlight.openAccount(payer.viewingKey())
  expect(await balanceOf(watcher)).toBe(await balanceOf(payer))
  expect(await failure(watcher.gift({ token, amount: 1n }))).toBe('WATCH_ONLY')
  const history = await payer.history()
  expect(history.map(({ kind, gift }) => gift?.status ?? kind)).toEqual(['claimed', 'sent', 'commit'])
  expect(await ghostlight.verifyDisclosure(await payer.disclose(history[1].id))).toMatchObject({
    kind: 'payment',
    to: payee.address,
    amount: 2n * ONE,
  })
  expect(
    (await ghostlight.verifyDisclosure(await payer.disclose(history[1].id, { source: true }))).source.commit,
  ).toEqual({ sender: wallet.account.address, amount: 10n * ONE })
})

test.each(['proving', 'confirming'])(
  'a reveal that is aborted while %s is finished by asking again, and only once',
  async (at) => {
    const [storage, phrase, to] = [memoryStore(), generatePhrase(), newAddress()]
    const first = await funded(10n * ONE, await open({ storage }), phrase)
    const request = { token, amount: ONE, to }
    expect(await abortedAt(at, (options) => first.reveal(request, options))).toBe('CANCELLED')
    if (at === 'confirming') await expect.poll(() => held(to), { timeout: 30_000 }).toBe(ONE)

    const again = await (await open({ storage })).openAccount(phrase)
    expect((await again.unfinished()).map((transfer) => transfer.to)).toEqual(at === 'proving' ? [to] : [])
    expect((await again.reveal(request)).resumed).toBe(true)
    expect(await held(to)).toBe(ONE)
    expect((await again.reveal(request)).resumed).toBe(false)
    expect(await held(to)).toBe(2n * ONE)
  },
)

test('whichever write of the journal fails, asking again pays exactly once', async () => {
  const [kept, phrase] = [memoryStore(), generatePhrase()]
  let writesLeft = Number.POSITIVE_INFINITY
  const set = (key, value) =>
    key.endsWith('journal-v2') && writesLeft-- <= 0 ? Promise.reject(new Error('full')) : kept.set(key, value)
  const flaky = await open({ storage: { ...kept, set } })
  const account = await funded(10n * ONE, flaky, phrase)
  for (let writes = 0; ; writes++) {
    const request = { token, amount: 1n, to: newAddress(), wallet }
    writesLeft = writes
    const code = await failure(account.reveal(request))
    if (code === 'no failure') return expect(writes).toBeGreaterThan(3)
    expect(code).toBe('STORAGE_FAILED')
    if (writes === 0) expect(await held(request.to)).toBe(0n)
    writesLeft = Number.POSITIVE_INFINITY
    expect((await (await flaky.openAccount(phrase)).reveal(request)).resumed).toBe(writes > 0)
    expect(await held(request.to)).toBe(1n)
  }
})

test('an abort that comes too late gives the receipt', async () => {
  const [kept, aborting, to, phrase] = [memoryStore(), new AbortController(), newAddress(), generatePhrase()]
  const journal = openJournal(kept, connection.network, await keysFrom(phrase))
  async function set(key, value) {
    await kept.set(key, value)
    if (key.endsWith('journal-v2') && (await journal.list()).some(({ kind, closed }) => kind === 'reveal' && closed))
      aborting.abort()
  }
  const account = await funded(ONE, await open({ storage: { ...kept, set } }), phrase)
  const receipt = await account.reveal({ token, amount: 1n, to, wallet }, { signal: aborting.signal })
  expect([aborting.signal.aborted, receipt.transactions.length]).toEqual([true, 1])
})

test('a retry counts from the last attempt, and not for another wallet or with another gas drop', async () => {
  const [account, to] = [await funded(10n * ONE), newAddress()]
  const request = { kind: 'reveal', token, amount: ONE, to, wallet }
  const daysLater = (days) => vi.setSystemTime(vi.getRealSystemTime() + days * 86_400_000)
  onTestFinished(() => vi.useRealTimers())
  daysLater(-3)
  await abortedAt('proving', (options) => account.reveal(request, options))
  vi.useRealTimers()
  await expect(account.plan({ ...request, wallet: undefined, gasDrop: 1n })).rejects.toThrow('without a gas drop')
  await abortedAt('confirming', (options) => account.reveal(request, options))
  await expect.poll(() => held(to)).toBe(ONE)
  expect(await account.plan(request)).toMatchObject({ resumed: true, steps: 0 })
  daysLater(2)
  expect(await account.plan(request)).toMatchObject({ resumed: false, steps: 1 })
  vi.useRealTimers()

  const commit = { kind: 'commit', token, amount: 7n, wallet }
  await abortedAt('confirming', (options) => account.commit(commit, options))
  expect((await account.plan(commit)).resumed).toBe(true)
  expect((await account.plan({ ...commit, wallet: await newWallet() })).resumed).toBe(false)
})

test('a transfer whose note was spent elsewhere is planned anew', async () => {
  const phrase = generatePhrase()
  const [account, elsewhere] = [await funded(10n * ONE, ghostlight, phrase), await (await open()).openAccount(phrase)]
  const request = { token, amount: ONE, to: newAddress(), wallet }
  await abortedAt('proving', (options) => account.reveal(request, options))
  await elsewhere.reveal({ ...request, to: newAddress() })
  expect((await account.reveal(request)).resumed).toBe(false)
  expect([await held(request.to), await account.unfinished()]).toEqual([ONE, []])
})

test('a supply that waits to be mined is not minted again', async () => {
  const request = { name: 'Once', symbol: 'ONCE', decimals: 0, wallet }
  const { address } = await ghostlight.deployToken(request)
  await chain.setAutomine(false)
  await abortedAt('confirming', (options) => ghostlight.deployToken({ ...request, supply: 5n }, options))
  expect(await failure(ghostlight.deployToken({ ...request, supply: 5n }))).toBe('WALLET_BUSY')
  await chain.setAutomine(true)
  await chain.mine({ blocks: 1 })
  await ghostlight.deployToken({ ...request, supply: 5n })
  expect(await held(wallet.account.address, address)).toBe(5n)
})

test('equal transfers at once are each made, and one plan sent twice is made once', async () => {
  const [account, to] = [await funded(10n * ONE), newAddress()]
  await Promise.all([1, 2].map(() => account.reveal({ token, amount: ONE, to, wallet })))
  const plan = await account.plan({ kind: 'reveal', token, amount: ONE, to })
  expect(plan.warnings.join()).toContain('received a reveal before')
  expect([await account.unfinished(), await held(to)]).toEqual([[], 2n * ONE])
  expect(await plan.send()).toEqual(await plan.send())
  expect(await held(to)).toBe(3n * ONE)
})

test('giving up frees the notes', async () => {
  const account = await funded(10n * ONE)
  await abortedAt('quoting', (options) => account.reveal({ token, amount: ONE, to: newAddress() }, options))
  const other = { kind: 'reveal', token, amount: ONE, to: newAddress() }
  await expect(account.plan(other)).rejects.toThrow('held by an unfinished transfer')
  await account.giveUp((await account.unfinished())[0].id)
  expect((await account.plan(other)).steps).toBe(1)
})

test('a fee above 5%, or above the highest given, is refused before anything is sent', async () => {
  const [account, to] = [await funded(ONE), newAddress()]
  const small = { kind: 'reveal', token, amount: 100n, to }
  expect(await failure(account.plan(small))).toBe('FEE_TOO_HIGH')
  const { fee } = await account.plan({ ...small, maxFee: ONE })
  expect(await failure(account.plan({ ...small, amount: ONE / 2n, maxFee: fee / 2n }))).toBe('FEE_TOO_HIGH')
})

test('too large an amount is answered with the most that works', async () => {
  const [account, to] = [await funded(ONE), newAddress()]
  const { message } = await account.reveal({ token, amount: ONE, to }).catch((error) => error)
  const most = parseAmount(/The most that can arrive is (.*) gUSDC/.exec(message)[1], 6)
  const { amount, fee } = await account.plan({ kind: 'reveal', token, amount: most, to })
  expect(amount + fee).toBe(ONE)
  const poor = await newWallet()
  await expect(account.commit({ wallet: poor, token, amount: 10n ** 12n })).rejects.toThrow(
    `${poor.account.address} holds 1000 gUSDC`,
  )
  await expect(account.reveal({ token, amount: 1n, to, gasDrop: 10n ** 20n })).rejects.toThrow('Its limit is 1 GHOST')
})

test('a deployment is found however it is named', async () => {
  for (const named of [JSON.stringify(deployment), `${url}/index.html#/pay`, url.replace('http://', '')])
    expect((await open({ deployment: named })).deployment).toEqual(deployment)
  await expect(open({ deployment: `${url}/nothing?key=hunter2` })).rejects.toThrow(
    `${url}/nothing/deployment.json could not`,
  )
})

test('with a client of the caller’s, every reading goes through it, and a node can sign', async () => {
  const node = await faultyProxy(`${url}/rpc`)
  const unreachable = { ...deployment, chainConfig: { ...deployment.chainConfig, rpcUrls: [`${url}/nothing`] } }
  const own = await open({ deployment: unreachable, publicClient: createPublicClient({ transport: http(node.url) }) })
  const unlocked = (await chain.request({ method: 'eth_accounts' }))[5]
  const account = await own.openAccount(generatePhrase())
  await account.commit({
    wallet: createWalletClient({ account: unlocked, transport: http(node.url) }),
    token: 'GHOST',
    amount: 5n,
  })
  expect(await balanceOf(account)).toBe(5n)
  await expect(open({ publicClient: { request: async () => '0x1' } })).rejects.toThrow('your client is on chain 1')
})

test('a token at a mined address is deployed once, and a copy of a symbol is found only by address', async () => {
  const details = { name: 'Copy', symbol: 'gUSDC', decimals: 6 }
  const { salt, address } = await ghostlight.mineSalt({ ...details, deployer: wallet.account.address, prefix: 'abc' })
  expect(address.toLowerCase()).toMatch(/^0xabc/)
  for (const _ of [1, 2])
    expect((await ghostlight.deployToken({ ...details, wallet, salt, supply: 7n })).address).toBe(address)
  await ghostlight.mint({ wallet, token: address, amount: 3n, to: wallet.account.address })
  expect(await held(wallet.account.address, address)).toBe(10n)
  expect([(await ghostlight.token('gUSDC')).address, (await ghostlight.token(address)).listed]).toEqual([usdc, false])
  expect(
    await failure(
      ghostlight.mineSalt(
        { ...details, deployer: address, prefix: 'f'.repeat(20) },
        { signal: AbortSignal.timeout(300) },
      ),
    ),
  ).toBe('CANCELLED')
})

test('a gate invites to the app, and refuses what is no showing', async () => {
  const gate = ghostlight.passGate({ origin: 'https://club.example', issuer: newAddress(), name: 'Members' })
  const { challenge, link } = gate.invite('https://club.example/back')
  expect(link).toMatch(
    new RegExp(
      `^${url}/#/show.*vault=${deployment.contractAddresses.PERSISTENT_KEY_VAULT_ADDRESS}.*challenge=${challenge}`,
    ),
  )
  await expect(gate.check('{}')).rejects.toBeInstanceOf(GhostError)
})

test('bad input gives a GhostError that names the cause, and never a secret', async () => {
  const account = await ghostlight.openAccount(generatePhrase())
  const payment = { token, amount: 1n, wallet }
  const cases = [
    ['CONFIG_INVALID', () => createGhostlight()],
    ['CONFIG_INVALID', () => open({ deployment: 'missing.json' })],
    ['CONFIG_INVALID', () => open({ deployment: {} })],
    ['LOAD_FAILED', () => open({ deployment: `${url}/nothing` })],
    ['CANCELLED', () => open({ signal: AbortSignal.abort() })],
    ['CANCELLED', () => account.balances({ signal: AbortSignal.abort() })],
    ['INVALID_PHRASE', () => ghostlight.openAccount()],
    ['INVALID_PHRASE', () => ghostlight.openAccount(`${'abandon '.repeat(11)}hunter2`)],
    ['INVALID_INPUT', () => ghostlight.token('DOGE')],
    ['INVALID_INPUT', () => ghostlight.token(newAddress())],
    ['INVALID_INPUT', () => account.plan()],
    ['INVALID_INPUT', () => account.claim({ link: 'hunter2' })],
    ['INVALID_INPUT', () => account.giveUp('1')],
    ['INVALID_INPUT', () => account.disclose('1')],
    ['INVALID_INPUT', () => ghostlight.deployToken({ wallet })],
    ['INVALID_DISCLOSURE', () => ghostlight.verifyDisclosure()],
    ['INVALID_AMOUNT', () => parseAmount(1.1, 6)],
    ['INVALID_AMOUNT', () => parseAmount('1.5')],
    ['INVALID_AMOUNT', () => formatAmount(undefined, 6)],
    ['INVALID_ADDRESS', () => ghostlight.passGate({ origin: url, issuer: null, name: 'Members' })],
    ['INVALID_AMOUNT', () => account.commit({ ...payment, amount: 5 })],
    ['INVALID_AMOUNT', () => account.commit({ ...payment, amount: '5' })],
    ['INVALID_AMOUNT', () => account.commit({ ...payment, amount: 0n })],
    ['INVALID_ADDRESS', () => account.reveal({ ...payment, to: account.address })],
    ['INVALID_ADDRESS', () => account.pay(payment)],
    ['WALLET_DISCONNECTED', () => account.commit({ ...payment, wallet: undefined })],
    ['WRONG_WALLET', () => ghostlight.mint({ ...payment, to: newAddress() })],
    ['INSUFFICIENT_BALANCE', () => account.commit({ ...payment, amount: 10n ** 20n })],
    ['INSUFFICIENT_BALANCE', () => account.reveal({ ...payment, to: newAddress() })],
    ['CONFIG_INVALID', () => ghostlight.passGate()],
  ]
  for (const [code, call] of cases) {
    const error = await Promise.resolve()
      .then(call)
      .catch((thrown) => thrown)
    expect([String(call), error instanceof GhostError, error.code]).toEqual([String(call), true, code])
    expect(error.message).not.toContain('hunter2')
  }
})
