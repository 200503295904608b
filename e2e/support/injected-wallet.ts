import { createWalletClient, http, numberToHex } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { receiptOf } from '../../src/sdk/chain/follow.ts'
import { batchMethods, sendInTurn } from '../../test/support/batching.ts'

/** A wallet that starts on chain 1 and does not know the devnet. It signs in Node, and sends its events to `emit`. */
export async function createTestWallet({ deployment, client }, emit, { batches = false } = {}) {
  const accounts = [0, 1].map(() => privateKeyToAccount(generatePrivateKey()))
  const { devnet, chainConfig } = deployment
  for (const { address } of accounts) {
    if (devnet) await fetch(devnet.faucetUrl, { method: 'POST', body: JSON.stringify({ address }) })
    else await client.setBalance({ address, value: 10n ** 20n })
  }
  const wallet = {
    account: accounts[0],
    chainId: 1,
    known: [1],
    connected: false,
    calls: [],
    /** By method, what to do the next time in place of answering. */
    once: {},
    async setChain(chainId) {
      wallet.chainId = chainId
      await emit('chainChanged', numberToHex(chainId))
    },
    async useSecondAccount() {
      wallet.account = accounts[1]
      await emit('accountsChanged', [wallet.account.address])
    },
  }
  const methods = {
    eth_chainId: () => numberToHex(wallet.chainId),
    eth_accounts: () => (wallet.connected ? [wallet.account.address] : []),
    eth_requestAccounts() {
      wallet.connected = true
      return [wallet.account.address]
    },
    wallet_switchEthereumChain: ({ chainId }) =>
      wallet.known.includes(Number(chainId)) ? wallet.setChain(Number(chainId)) : Promise.reject({ code: 4902 }),
    wallet_addEthereumChain({ chainId }) {
      wallet.known.push(Number(chainId))
      return wallet.setChain(Number(chainId))
    },
    wallet_watchAsset: () => true,
    eth_signTypedData_v4: (_, data) => wallet.account.signTypedData(JSON.parse(data)),
    eth_sendTransaction: ({ to, data, value = 0, gas }) =>
      createWalletClient({ account: wallet.account, transport: http(chainConfig.rpcUrls[0]) }).sendTransaction({
        to,
        data,
        value: BigInt(value),
        gas: BigInt(gas),
        chain: null,
      }),
  }
  const mined = async (call) => receiptOf(client, await methods.eth_sendTransaction(call))
  if (batches)
    Object.assign(
      methods,
      batchMethods(chainConfig.chainId, 'unsupported', (calls) => sendInTurn(mined, calls)),
    )
  wallet.ask = async ({ method, params = [] }) => {
    wallet.calls.push({ method, params, chainId: wallet.chainId })
    const answer = () => (methods[method] ? methods[method](...[params].flat()) : Promise.reject({ code: 4200 }))
    const instead = wallet.once[method]
    delete wallet.once[method]
    try {
      return { result: (await (instead ? instead(answer) : answer())) ?? null }
    } catch ({ code, message }) {
      return { error: { code, message: message ?? 'Refused' } }
    }
  }
  return wallet
}

/** Runs in the page. The wallet announces itself through EIP-6963, or with `legacy` only sets `window.ethereum`. */
export function installProvider({ legacy = false } = {}) {
  window.walletEvents = new EventTarget()
  const listeners = new Map()
  const provider = {
    request: (call) => window.askWallet(call).then(({ result, error }) => (error ? Promise.reject(error) : result)),
    on: (name, listener) =>
      window.walletEvents.addEventListener(
        name,
        listeners.set(listener, ({ detail }) => listener(detail)).get(listener),
      ),
    removeListener: (name, listener) => window.walletEvents.removeEventListener(name, listeners.get(listener)),
  }
  if (legacy) return Object.assign(window, { ethereum: provider })
  const info = {
    uuid: '3f1c1f0e-5446-4a6e-9d3b-000000000001',
    name: 'Test Wallet',
    rdns: 'test.wallet',
    icon: 'data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg"/>',
  }
  const announce = () => dispatchEvent(new CustomEvent('eip6963:announceProvider', { detail: { info, provider } }))
  addEventListener('eip6963:requestProvider', announce)
  announce()
}

/** Runs in the page. */
export const emitWalletEvent = ([name, detail]) => window.walletEvents.dispatchEvent(new CustomEvent(name, { detail }))

export async function injectWallet(page, devnet, options = {}) {
  const wallet = await createTestWallet(devnet, (...event) => page.evaluate(emitWalletEvent, event), options)
  await page.exposeFunction('askWallet', wallet.ask)
  await page.addInitScript(installProvider, options)
  return wallet
}

export async function connectInjected(page) {
  await page.getByRole('button', { name: 'Connect a wallet' }).click()
  await page.getByRole('button', { name: 'Test Wallet' }).click()
}
