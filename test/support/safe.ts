// A real two-of-three Safe 1.4.1, behind a provider that answers as the one in Safe's web app does.
import MULTI_SEND from '@safe-global/safe-contracts/build/artifacts/contracts/libraries/MultiSendCallOnly.sol/MultiSendCallOnly.json' with {
  type: 'json',
}
import FACTORY from '@safe-global/safe-contracts/build/artifacts/contracts/proxies/SafeProxyFactory.sol/SafeProxyFactory.json' with {
  type: 'json',
}
import SAFE from '@safe-global/safe-contracts/build/artifacts/contracts/Safe.sol/Safe.json' with { type: 'json' }
import {
  concat,
  encodeDeployData,
  encodeFunctionData,
  encodePacked,
  getAddress,
  numberToHex,
  parseEventLogs,
  size,
  zeroAddress,
} from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'

const DELEGATE_CALL = 1

/** Deploys Safe's contracts through `mined`, which also pays for executions. Returns a maker of Safes. */
export async function installSafe(client, chainId, mined) {
  const deploy = async (contract) => (await mined({ data: encodeDeployData(contract) })).contractAddress
  const [singleton, factory, multiSend] = [await deploy(SAFE), await deploy(FACTORY), await deploy(MULTI_SEND)]

  function together(calls) {
    const packed = calls.map(({ to, data, value = 0 }) =>
      encodePacked(
        ['uint8', 'address', 'uint256', 'uint256', 'bytes'],
        [0, to, BigInt(value), BigInt(size(data)), data],
      ),
    )
    const data = encodeFunctionData({ ...MULTI_SEND, functionName: 'multiSend', args: [concat(packed)] })
    return { to: multiSend, data, operation: DELEGATE_CALL }
  }

  return async function newSafe({ batches = false } = {}) {
    // A Safe takes signatures in the order of their owners' addresses.
    const owners = [0, 1, 2]
      .map(() => privateKeyToAccount(generatePrivateKey()))
      .sort((a, b) => (BigInt(a.address) < BigInt(b.address) ? -1 : 1))
    const settings = [
      owners.map(({ address }) => address),
      2n,
      zeroAddress,
      '0x',
      zeroAddress,
      zeroAddress,
      0n,
      zeroAddress,
    ]
    const setup = encodeFunctionData({ ...SAFE, functionName: 'setup', args: settings })
    const creation = encodeFunctionData({
      ...FACTORY,
      functionName: 'createProxyWithNonce',
      args: [singleton, setup, 0n],
    })
    const { logs } = await mined({ to: factory, data: creation })
    const address = getAddress(parseEventLogs({ abi: FACTORY.abi, logs })[0].args.proxy)
    const [queue, asked] = [[], []]
    let nonces = 0n

    async function transactionOf({ to, data = '0x', value = 0, operation = 0, gas = 0 }, nonce) {
      const fields = [to, BigInt(value), data, operation, BigInt(gas), 0n, 0n, zeroAddress, zeroAddress]
      const hash = await client.readContract({
        abi: SAFE.abi,
        address,
        functionName: 'getTransactionHash',
        args: [...fields, nonce],
      })
      return { fields, hash, nonce, safeTxGas: BigInt(gas) }
    }
    async function enqueue(call) {
      const transaction = await transactionOf(call, nonces++)
      queue.push(transaction)
      return transaction.hash
    }
    async function run({ fields, hash }) {
      const signatures = concat(await Promise.all(owners.slice(1).map((owner) => owner.sign({ hash }))))
      const data = encodeFunctionData({ ...SAFE, functionName: 'execTransaction', args: [...fields, signatures] })
      const receipt = await mined({ to: address, data, gas: 8_000_000n })
      if (receipt.status !== 'success') throw new Error('The Safe could not execute its transaction.')
      return receipt
    }

    const methods = {
      eth_chainId: () => numberToHex(chainId),
      eth_accounts: () => [address],
      eth_requestAccounts: () => [address],
      eth_signTypedData_v4: () => '0x',
      eth_sendTransaction: enqueue,
      ...(batches && {
        wallet_getCapabilities: () => ({ [numberToHex(chainId)]: { atomicBatch: { supported: true } } }),
        wallet_sendCalls: async ({ calls }) => ({ id: await enqueue(together(calls)) }),
      }),
    }
    const safe = {
      address,
      queue,
      /** The requests that an owner had to confirm. */
      asked,
      /** Replaces the next answer to such a request. */
      instead: undefined,
      async request({ method, params = [] }) {
        const answer = async () =>
          methods[method]?.(...params) ?? Promise.reject({ code: -32000, message: 'Not implemented' })
        if (!/_send|_sign/.test(method)) return answer()
        asked.push(method)
        const { instead = (work) => work() } = safe
        safe.instead = undefined
        return instead(answer)
      },
      /** Two owners sign the oldest transaction, and a third party sends it. */
      execute: () => run(queue.shift()),
      /** Enables `module`, an account that `mined` sends from, which can then act without raising the Safe's nonce. */
      async enableModule(module) {
        await enqueue({
          to: address,
          data: encodeFunctionData({ ...SAFE, functionName: 'enableModule', args: [module] }),
        })
        await safe.execute()
      },
      async executeByModule() {
        const args = queue.shift().fields.slice(0, 4)
        nonces--
        await mined({
          to: address,
          data: encodeFunctionData({ ...SAFE, functionName: 'execTransactionFromModule', args }),
        })
      },
      /** Uses up the oldest transaction's nonce. */
      reject: async () => run(await transactionOf({ to: address }, queue.shift().nonce)),
    }
    return safe
  }
}
