import { Window } from 'happy-dom'
import { afterEach, expect, test, vi } from 'vitest'
import { createGhostlight, generatePhrase, memoryStore } from '../src/index.ts'
import { useBalances, useHistory, usePrivateAccount, useTransfer } from '../src/react.ts'
import { faultyProxy } from './support/faulty-proxy.ts'
import { createWorld, newAddress } from './support/world.ts'

const { url, deployment, newWallet, held } = await createWorld()
const node = await faultyProxy(`${url}/rpc`)
const ghostlight = await createGhostlight({
  deployment: { ...deployment, chainConfig: { ...deployment.chainConfig, rpcUrls: [node.url] } },
  provingFiles: `${url}/zk/`,
  storage: memoryStore(),
})
const wallet = await newWallet()
const commit = (amount) => ({ kind: 'commit', token: 'gUSDC', amount, wallet })

// React gets a document, and the SDK and the devnet keep Node's own fetch, URL and AbortController.
const window = new Window()
vi.stubGlobal('window', window)
vi.stubGlobal('document', window.document)
vi.stubGlobal('navigator', { userAgent: window.navigator.userAgent })
const { cleanup, renderHook } = await import('@testing-library/react')
afterEach(cleanup)

function useEveryHook(secret) {
  const opened = usePrivateAccount(ghostlight, secret)
  const account = opened.data
  return { opened, balances: useBalances(account), history: useHistory(account), transfer: useTransfer(account) }
}

const eventually = (read) => expect.poll(read, { timeout: 30_000 })
const amountsOf = ({ data }) => data?.map(({ amount }) => amount)

/** Renders all four hooks in one component. `renders` holds what each render saw. */
function render(secret) {
  const renders = []
  const { rerender, unmount } = renderHook((current) => renders.push(useEveryHook(current)), { initialProps: secret })
  return { renders, now: () => renders.at(-1), rerender, unmount }
}

async function renderOpened(secret = generatePhrase()) {
  const view = render(secret)
  await eventually(() => [view.now().balances.data, view.now().history.data]).not.toContain(undefined)
  return view
}

test('the hooks are empty without a secret, and a wrong one is an error', async () => {
  const { now, rerender } = render(undefined)
  expect([now().opened, now().balances, now().history]).toEqual([{}, {}, {}])
  expect(await now().transfer.send(commit(1n))).toBeUndefined()
  rerender('not twelve words')
  await eventually(() => now().opened.error?.code).toBe('INVALID_PHRASE')
})

test('a double click commits once, and a reveal of “max” shows its progress and then its history', async () => {
  const { now, renders } = await renderOpened()
  const [receipt, second] = await Promise.all([1, 2].map(() => now().transfer.send(commit(7n))))
  expect([receipt?.amount, second]).toEqual([7n, undefined])
  await eventually(() => amountsOf(now().balances)).toEqual([7n])

  const to = newAddress()
  await now().transfer.send({ kind: 'reveal', token: 'gUSDC', amount: 'max', to, wallet })
  expect(await held(to)).toBe(7n)
  await eventually(() => now().history.data).toMatchObject([
    { kind: 'reveal', amount: 7n, counterparty: to, token: { symbol: 'gUSDC' } },
    { kind: 'commit', amount: 7n, transactions: receipt.transactions },
  ])
  expect(now().transfer).toMatchObject({ busy: false, receipt: { kind: 'reveal', amount: 7n } })
  expect(renders.some(({ transfer }) => transfer.busy && transfer.progress?.stage === 'proving')).toBe(true)
})

test('a transfer that fails or is cancelled ends in `error`, and the next one clears it', async () => {
  const { now } = await renderOpened()
  expect(await now().transfer.send(commit(10n ** 20n))).toBeUndefined()
  await eventually(() => now().transfer.error?.code).toBe('INSUFFICIENT_BALANCE')
  const sending = now().transfer.send(commit(1n))
  now().transfer.cancel()
  await sending
  await eventually(() => now().transfer.error?.code).toBe('CANCELLED')
  await now().transfer.send(commit(2n))
  await eventually(() => [now().transfer.error, amountsOf(now().history)]).toEqual([undefined, [2n]])
})

test('history follows another device, outlasts an outage, and is never shown for the next account', async () => {
  const elsewhere = await ghostlight.openAccount(generatePhrase())
  const { now, renders, rerender } = await renderOpened(elsewhere.viewingKey())
  await elsewhere.commit(commit(3n))
  await eventually(() => amountsOf(now().history)).toEqual([3n])

  node.fault = () => ({ status: 503 })
  await eventually(() => now().history.error?.code).toBe('RPC_UNAVAILABLE')
  expect(amountsOf(now().history)).toEqual([3n])
  node.fault = (call, forward) => forward(call)
  await eventually(() => now().history.error).toBeUndefined()

  const before = renders.length
  rerender(generatePhrase())
  await eventually(() => now().history.data).toEqual([])
  const shown = renders.slice(before).flatMap(({ history, balances }) => [history.data ?? [], balances.data ?? []])
  expect(shown.flat()).toEqual([])
})

test('polling stops when the component goes', async () => {
  const { unmount } = await renderOpened()
  unmount()
  const requests = node.calls.length
  await new Promise((resolve) => setTimeout(resolve, 4000))
  expect(node.calls).toHaveLength(requests)
})
