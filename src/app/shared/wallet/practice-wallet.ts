import { t } from '@lingui/core/macro'
import { type EIP1193Provider, type Hex, hexToBigInt, numberToHex, type RpcTransactionRequest } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { injected } from 'wagmi'
import { GhostError } from '../../../sdk/client/internal/basics.ts'
import type { ChainLink } from '../../../sdk/client/internal/network.ts'
import { createStored } from '../../lib/stored.ts'
import { connection, devnet, links, refresh } from '../runtime.ts'
import { WALLET_ICON } from './icon.ts'

export const PRACTICE_WALLET_ID = 'practice'
const NAME = t`Practice wallet (devnet only)`

const stored = createStored('localStorage', 'practice-wallet-v1', { key: '' })

function practiceAccount() {
  if (!/^0x[0-9a-f]{64}$/.test(stored.get().key)) stored.update({ key: generatePrivateKey() })
  return privateKeyToAccount(stored.get().key as Hex)
}

export async function askFaucet(address: string) {
  const response = await fetch(devnet?.faucetUrl ?? '', { method: 'POST', body: JSON.stringify({ address }) }).catch(
    () => undefined,
  )
  if (!response?.ok)
    throw new GhostError('LOAD_FAILED', t`The faucet does not answer. Check that the devnet is running.`, {
      retryable: true,
    })
  refresh()
}

let current: ChainLink = connection

/** Signs without asking, with a key that is kept in the clear: fit for test money only. */
async function request({ method, params = [] }: { method: string; params?: unknown[] }) {
  // wagmi connects by itself to a wallet that shows an account, so there is none until the user asks.
  if (method === 'eth_accounts' && !stored.get().key) return []
  const { client, chain } = current
  const account = practiceAccount()
  switch (method) {
    case 'eth_requestAccounts':
      if ((await client.getBalance(account)) === 0n) await askFaucet(account.address)
      return [account.address]
    case 'eth_accounts':
      return [account.address]
    case 'eth_chainId':
      return numberToHex(chain.id)
    case 'wallet_switchEthereumChain':
      current = links.find((link) => link.chain.id === Number((params[0] as { chainId: Hex }).chainId)) ?? current
      return null
    case 'eth_signTypedData_v4':
      return account.signTypedData(JSON.parse(params[1] as string))
    case 'eth_sendTransaction': {
      const { to, data, value = '0x0', gas } = params[0] as RpcTransactionRequest
      const [nonce, fees] = await Promise.all([
        client.getTransactionCount({ address: account.address, blockTag: 'pending' }),
        client.estimateFeesPerGas(),
      ])
      const transaction = {
        chainId: chain.id,
        to,
        data,
        value: hexToBigInt(value),
        gas: gas && hexToBigInt(gas),
        nonce,
        ...fees,
      }
      // Not viem's sendTransaction, which first shows the node the whole call through eth_fillTransaction.
      return client.sendRawTransaction({ serializedTransaction: await account.signTransaction(transaction) })
    }
    default:
      throw Object.assign(new Error(`The practice wallet does not support ${method}.`), { code: 4200 })
  }
}

const provider = { request, on() {}, removeListener() {} } as unknown as EIP1193Provider

export const practiceWallet = injected({ target: { id: PRACTICE_WALLET_ID, name: NAME, icon: WALLET_ICON, provider } })
