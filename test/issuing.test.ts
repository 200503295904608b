// What an issuer does: launching in one batch, changing who controls a token, and paying a list.
import { createWalletClient, custom, encodeFunctionData, erc20Abi, getAddress } from 'viem'
import { describe, expect, test } from 'vitest'
import { createGhostlight, generatePhrase, memoryStore } from '../src/index.ts'
import { batchMethods, sendInTurn } from './support/batching.ts'
import { compiled } from './support/compiled.ts'
import { createWorld, newAddress } from './support/world.ts'

const { url, chain, connection, newWallet, held, usdc } = await createWorld()
const [wallet, other] = [await newWallet(), await newWallet()]
const owner = wallet.account.address
const open = (storage = memoryStore()) => createGhostlight({ deployment: url, storage })
const storage = memoryStore()
const ghostlight = await open(storage)
const fault = (promise) =>
  promise.then(
    () => 'no failure',
    (error) => error.reason ?? error.code,
  )
let launches = 0
const details = (from) => ({
  wallet: from,
  name: 'Club',
  symbol: 'CLUB',
  decimals: 0,
  supply: 100n,
  salt: `${++launches}`,
})
const supplyOf = ({ address }) => chain.readContract({ abi: erc20Abi, address, functionName: 'totalSupply' })

/** A browser's wallet. `instead` replaces the next answer to a method, and `asked` lists what the user had to confirm. */
function browser({
  address = owner,
  atomic = 'unsupported',
  execute = (calls) => sendInTurn(wallet.mined, calls),
} = {}) {
  const methods = {
    ...batchMethods(connection.chain.id, atomic, execute),
    eth_chainId: () => chain.request({ method: 'eth_chainId' }),
    eth_accounts: () => [address],
    eth_sendTransaction: async ({ to, data }) => (await wallet.mined({ to, data })).transactionHash,
  }
  const [asked, instead] = [[], {}]
  async function request({ method, params = [] }) {
    if (/_send/.test(method)) asked.push(method)
    const replacement = instead[method] ?? ((answer) => answer())
    delete instead[method]
    return replacement(() => methods[method](...params))
  }
  const transport = custom({ request }, { retryCount: 0 })
  return { ...createWalletClient({ account: address, chain: connection.chain, transport }), asked, instead }
}
const lost = () => Promise.reject(new Error('The connection was lost.'))
const [BATCH, SINGLE] = ['wallet_sendCalls', 'eth_sendTransaction']

describe('a launch', () => {
  test('is one atomic request from a contract wallet', async () => {
    const { abi, bytecode } = compiled('BatchAccount')
    const address = getAddress((await wallet.mined({ data: bytecode })).contractAddress)
    const execute = async (calls) => [
      await wallet.mined({ to: address, data: encodeFunctionData({ abi, functionName: 'execute', args: [calls] }) }),
    ]
    const request = details(browser({ address, atomic: 'supported', execute }))
    expect(await ghostlight.estimateDeployment(request)).toMatchObject({ confirmations: 1 })
    const token = await ghostlight.deployToken(request)
    await ghostlight.deployToken(request)
    expect(request.wallet.asked).toEqual([BATCH])
    expect(await ghostlight.tokenInfo(token.address)).toMatchObject({
      owner: address,
      ghostEnabled: true,
      publicSupply: 100n,
    })
  })

  test('costs a little less than its estimate', async () => {
    const request = { ...details(wallet), name: 'n'.repeat(64) }
    const { gas, confirmations, address } = await ghostlight.estimateDeployment(request)
    let used = 0n
    async function sendTransaction(call) {
      const receipt = await wallet.mined(call)
      used += receipt.gasUsed
      return receipt.transactionHash
    }
    expect(await ghostlight.deployToken({ ...request, wallet: { ...wallet, sendTransaction } })).toMatchObject({
      address,
    })
    expect(confirmations).toBe(3)
    expect(gas).toBeGreaterThanOrEqual(used)
    expect(gas).toBeLessThan((used * 105n) / 100n)
  })

  test.each([
    ['is declined, and asked for again', 4001, [BATCH, BATCH]],
    ['goes step by step if the wallet may not upgrade', 5750, [BATCH, SINGLE, SINGLE, SINGLE]],
  ])('%s', async (_, code, asked) => {
    const request = details(browser())
    request.wallet.instead[BATCH] = () => Promise.reject({ code, message: 'No' })
    expect(await fault(ghostlight.deployToken(request))).toBe(code === 4001 ? 'WALLET_REFUSED' : 'no failure')
    expect(await supplyOf(await ghostlight.deployToken(request))).toBe(100n)
    expect(request.wallet.asked).toEqual(asked)
  })

  test.each([
    ['enabling', 1],
    ['minting', 2],
  ])('sends only what is missing after a batch failed at %s', async (_, starved) => {
    const request = details(browser({ execute: (calls) => sendInTurn(wallet.mined, calls, starved) }))
    expect(await fault(ghostlight.deployToken(request))).toBe('TRANSACTION_REVERTED')
    const { address } = await ghostlight.deployToken(request)
    expect(await ghostlight.tokenInfo(address)).toMatchObject({ ghostEnabled: true, publicSupply: 100n })
    expect(request.wallet.asked).toEqual([BATCH, SINGLE])
  })

  test('waits after a restart for a batch whose answer was lost and whose mint is slow', async () => {
    let release = () => {}
    const gate = new Promise((resolve) => {
      release = resolve
    })
    async function execute(calls) {
      const first = await sendInTurn(wallet.mined, calls.slice(0, 2))
      await gate
      return [...first, ...(await sendInTurn(wallet.mined, calls.slice(2)))]
    }
    const request = details(browser({ execute }))
    request.wallet.instead[BATCH] = async (answer) => lost(await answer())
    expect(await fault(ghostlight.deployToken(request))).toBe('UNKNOWN')
    await expect
      .poll(async () => (await ghostlight.estimateDeployment(request)).steps, { timeout: 20_000 })
      .toEqual(['mint'])
    request.wallet.instead.wallet_getCallsStatus = (answer) => {
      request.wallet.instead.wallet_getCallsStatus = (again) => again(release())
      return answer()
    }
    // Not even the user's word repeats a batch that the wallet calls pending.
    const token = await (await open(storage)).deployToken({ ...request, askAgain: true })
    expect([await supplyOf(token), request.wallet.asked]).toEqual([100n, [BATCH]])
  })

  test('that was never answered is repeated only on the user’s word, also with another supply', async () => {
    const request = details(browser())
    request.wallet.instead[BATCH] = lost
    await fault(ghostlight.deployToken(request))
    expect(await fault(ghostlight.deployToken({ ...request, supply: 7n }))).toBe('REQUEST_UNANSWERED')
    expect(request.wallet.asked).toEqual([BATCH])
    expect(await supplyOf(await ghostlight.deployToken({ ...request, askAgain: true }))).toBe(100n)
  })
})

test('an owner names minters, hands the token over, and the next owner renounces it', async () => {
  const { address: token } = await ghostlight.deployToken(details(wallet))
  const [minter, removed] = [other.account.address, newAddress()]
  const info = () => ghostlight.tokenInfo(token)
  expect(await fault(ghostlight.setMinter({ wallet: other, token, minter, allowed: true }))).toBe('WRONG_WALLET')
  for (const change of [{ minter }, { minter: removed }, { minter: removed, allowed: false }])
    await ghostlight.setMinter({ wallet, token, allowed: true, ...change })
  expect((await info()).minters).toEqual([{ address: minter, isWrapper: false, isRouter: false }])
  await ghostlight.setMinter({ wallet: other, token, minter, allowed: false })
  expect((await info()).minters).toEqual([])

  for (const to of [usdc, token, `0x${'0'.repeat(40)}`])
    expect(await fault(ghostlight.transferOwnership({ wallet, token, to }))).toBe('INVALID_ADDRESS')
  for (const _ of ['once', 'again']) await ghostlight.transferOwnership({ wallet, token, to: minter })
  expect(await ghostlight.tokensOf(minter)).toMatchObject([{ address: token, isOwner: true, isDeployer: false }])
  expect(await fault(ghostlight.renounceOwnership({ wallet, token }))).toBe('WRONG_WALLET')
  await ghostlight.renounceOwnership({ wallet: other, token })
  expect([(await info()).owner, await ghostlight.tokensOf(minter)]).toEqual([undefined, []])
})

describe('a distribution', async () => {
  const { address: token } = await ghostlight.deployToken(details(wallet))
  const plan = (lines, more = {}, sdk = ghostlight) =>
    sdk.planDistribution({ wallet, token, source: 'wallet', list: lines.join('\n'), ...more })
  const balances = (holders) => Promise.all(holders.map((holder) => held(holder, token)))

  test('pays no row twice, through a lost answer, a lost request, sorting and another source', async () => {
    const [a, b, c] = [newAddress(), newAddress(), newAddress()]
    const lines = [`${a} 1`, `${a} 1`, `${b} 2`, `${c} 3`]
    const signer = browser()
    signer.instead[SINGLE] = async (answer) => lost(await answer())
    await expect((await plan(lines, { wallet: signer })).send()).rejects.toThrow('Line 1')
    signer.instead[SINGLE] = lost
    await expect((await plan(lines, { wallet: signer })).send()).rejects.toThrow('Line 2')
    const stuck = await plan(lines, { wallet: signer })
    expect(stuck.rows.map(({ status }) => status)).toEqual(['paid-before', 'begun', 'open', 'open'])
    expect([stuck.total, await fault(stuck.send())]).toEqual([6n, 'REQUEST_UNANSWERED'])

    await (
      await plan(lines.toReversed(), { wallet: signer, askAgain: true, source: 'mint' }, await open(storage))
    ).send()
    await (await plan(lines)).send()
    expect(await balances([a, b, c, owner])).toEqual([2n, 2n, 3n, 98n])

    await expect(plan(lines, { wallet: other })).rejects.toThrow('Another wallet began this row')
    expect((await plan(lines, {}, await open())).warnings[0]).toMatch(/same amount a short while ago.*1, 2, 3, 4/)
    expect((await plan([`${b} 5`])).warnings).toEqual([expect.stringContaining('another amount')])
    await (await plan([`${b} 2`], { name: 'June' })).send()
    expect(await balances([b])).toEqual([4n])
  })

  test('is refused whole for bad lines, too little money or no right to mint', async () => {
    const { address: payee } = await ghostlight.openAccount(generatePhrase())
    const bad = [`${newAddress()} 1`, `${newAddress()} 0.5`, `${usdc} 1`, `${payee} 1`, `${newAddress()} 1 gUSDC`]
    await expect(plan(bad)).rejects.toThrow(/^Line 2: .*\nLine 3: .*\nLine 4: .*\nLine 5: .*\nNothing was paid/)
    await expect(plan([`${newAddress()},1.000`], { decimalComma: true })).rejects.toThrow('thousands or decimals')
    expect(await fault(plan([`${newAddress()} 60`, `${newAddress()} 60`]))).toBe('INSUFFICIENT_BALANCE')
    expect(await fault(plan([`${newAddress()} 1`], { wallet: other, source: 'mint' }))).toBe('WRONG_WALLET')
  })
})

test('the pool’s figures agree with the vault and the privacy meter, and no request names the token', async () => {
  const { address: token } = await ghostlight.deployToken({ ...details(wallet), supply: 5000n })
  const account = await ghostlight.openAccount(generatePhrase())
  for (const amount of [...Array(10).fill(50n), 777n]) await account.commit({ wallet, token, amount })
  await account.reveal({ wallet, token, amount: 20n, to: newAddress() })

  const requests = []
  const publicClient = { request: (call) => chain.request(requests[requests.push(call) - 1]) }
  const stats = await (await createGhostlight({ deployment: url, storage: memoryStore(), publicClient })).poolStats(
    token,
  )
  expect(requests.length).toBeGreaterThan(0)
  expect(JSON.stringify(requests).toLowerCase()).not.toContain(token.slice(2).toLowerCase())

  const { publicSupply, privateSupply } = await ghostlight.tokenInfo(token)
  expect([stats.size, privateSupply, stats.history[0].size]).toEqual([1257n, 1257n, 0n])
  expect(stats.commonAmounts).toEqual([
    { amount: 50n, commits: 10, isCover: true },
    { amount: 777n, commits: 1, isCover: false },
  ])
  expect(stats.hiding.map(({ amount, rating }) => `${amount} ${rating}`)).toEqual(['50 fair', '100 weak'])
  const newcomer = await ghostlight.openAccount(generatePhrase())
  for (const { amount, notes, rating } of stats.hiding) {
    const { privacy } = await newcomer.plan({ kind: 'commit', wallet, token, amount })
    expect([privacy.others, privacy.rating]).toEqual([notes, rating])
  }
  const history = await ghostlight.supplyHistory(token)
  expect(history.at(-1)).toMatchObject({ publicSupply, privateSupply })
  expect(new Set(history.map((point) => point.publicSupply + point.privateSupply))).toEqual(new Set([0n, 5000n]))
})
