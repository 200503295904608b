// An approval and its commit or wrap in one request (EIP-5792), from an ordinary account.
import { createWalletClient, custom } from 'viem'
import { expect, test } from 'vitest'
import { createGhostlight, generatePhrase, memoryStore } from '../src/index.ts'
import { batchMethods, sendInTurn } from './support/batching.ts'
import { createWorld, failure } from './support/world.ts'

const { url, chain, connection, deployment, newWallet, held, usdc } = await createWorld()
const [BATCH, SINGLE, PERMIT] = ['wallet_sendCalls', 'eth_sendTransaction', 'eth_signTypedData_v4']
const { plainToken } = deployment.devnet
const signer = await newWallet()
const { address } = signer.account
const [storage, phrase] = [memoryStore(), generatePhrase()]
const restart = () => createGhostlight({ deployment: url, storage })
await (await restart()).createWrapper({ wallet: signer, underlying: plainToken })

/** `first` replaces the answer to the first batch. */
function browser({ atomic = 'unsupported', execute = (calls) => sendInTurn(signer.mined, calls), first } = {}) {
  const methods = {
    ...batchMethods(connection.chain.id, atomic, execute),
    eth_chainId: () => chain.request({ method: 'eth_chainId' }),
    eth_accounts: () => [address],
    eth_signTypedData_v4: (_, data) => signer.account.signTypedData(JSON.parse(data)),
    eth_sendTransaction: async ({ to, data }) => (await signer.mined({ to, data })).transactionHash,
  }
  const asked = []
  async function request({ method, params = [] }) {
    const answer = async () => methods[method](...params)
    if (/_send|_sign/.test(method)) asked.push(method)
    return first && method === BATCH && asked.length === 1 ? first(answer) : answer()
  }
  const transport = custom({ request }, { retryCount: 0 })
  return { ...createWalletClient({ account: address, chain: connection.chain, transport }), asked }
}

/** Each call is made by a client that has just started. */
async function start(kind, wallet) {
  const token = kind === 'wrap' ? plainToken : usdc
  const before = await held(address, token)
  return {
    send: async (options) =>
      (await (await restart()).openAccount(phrase))[kind](
        { wallet, token, amount: 5n },
        { pollInterval: 20, ...options },
      ),
    moved: async () => before - (await held(address, token)),
  }
}

const refuse = (code) => () => Promise.reject({ code, message: 'No' })
const lost = () => Promise.reject(new Error('The connection was lost.'))
const starveCommit = async ([approval, { to, data }]) => [
  ...(await sendInTurn(signer.mined, [approval])),
  await signer.mined({ to, data, gas: 80_000n }),
]

test.each([
  ['commit', 'is one request', {}, undefined, [BATCH]],
  ['wrap', 'is one request', {}, undefined, [BATCH]],
  ['commit', 'takes a permit over an upgrade of the account', { atomic: 'ready' }, undefined, [PERMIT, SINGLE]],
  [
    'wrap',
    'goes call by call if the upgrade is declined',
    { atomic: 'ready', first: refuse(5750) },
    undefined,
    [BATCH, SINGLE, SINGLE],
  ],
  ['wrap', 'is batched again after a refusal', { first: refuse(4001) }, 'WALLET_REFUSED', [BATCH, BATCH]],
  ['wrap', 'goes on if the request never arrived', { first: lost }, 'UNKNOWN', [BATCH, SINGLE, SINGLE]],
  ['wrap', 'is found if only the answer was lost', { first: (answer) => answer().then(lost) }, 'UNKNOWN', [BATCH]],
  [
    'commit',
    'is sent alone after only its approval landed',
    { execute: starveCommit },
    'TRANSACTION_REVERTED',
    [BATCH, SINGLE],
  ],
])('a %s %s', async (kind, _, behaviour, error, asked) => {
  const wallet = browser(behaviour)
  const { send, moved } = await start(kind, wallet)
  if (error) expect(await failure(send())).toBe(error)
  await send()
  expect([await moved(), wallet.asked]).toEqual([5n, asked])
})

test('a batch that is pending across a restart is waited for', async () => {
  let release = () => {}
  const released = new Promise((resolve) => {
    release = resolve
  })
  const wallet = browser({ execute: (calls) => released.then(() => sendInTurn(signer.mined, calls)) })
  const { send, moved } = await start('wrap', wallet)
  const onConfirming = (work) => ({ onProgress: ({ stage }) => stage === 'confirming' && work() })
  const leaving = new AbortController()
  expect(await failure(send({ signal: leaving.signal, ...onConfirming(() => leaving.abort()) }))).toBe('CANCELLED')
  expect(await send(onConfirming(release))).toMatchObject({ resumed: true })
  expect([await moved(), wallet.asked]).toEqual([5n, [BATCH]])
})
