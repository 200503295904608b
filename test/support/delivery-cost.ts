// What a delivery needs under another gas schedule: Anvil's state, run on a second EVM.
import { gunzipSync } from 'node:zlib'
import { createBlock } from '@ethereumjs/block'
import { createCustomCommon, Mainnet } from '@ethereumjs/common'
import { SimpleStateManager } from '@ethereumjs/statemanager'
import { createLegacyTx } from '@ethereumjs/tx'
import { createAccount, createAddressFromPrivateKey, createAddressFromString } from '@ethereumjs/util'
import { createVM, runTx } from '@ethereumjs/vm'
import { concatHex, encodeFunctionData, hexToBytes, keccak256, numberToHex, slice, zeroHash } from 'viem'
import { metadataOf, signCheckpoint } from '../../src/devnet/courier.ts'
import { MAILBOX, sampleMessage, toWord } from '../../src/sdk/contracts/bridge/hyperlane.ts'
import { newAddress } from './world.ts'

const RELAYER_KEY = hexToBytes(numberToHex(7, { size: 32 }))

async function stateOf(client) {
  const { accounts } = JSON.parse(gunzipSync(hexToBytes(await client.request({ method: 'anvil_dumpState' }))))
  const state = new SimpleStateManager()
  for (const [name, { code, storage }] of Object.entries(accounts)) {
    const address = createAddressFromString(name)
    await state.putAccount(address, createAccount({ nonce: 1n }))
    await state.putCode(address, hexToBytes(code))
    for (const [slot, value] of Object.entries(storage))
      if (BigInt(value))
        await state.putStorage(
          address,
          hexToBytes(numberToHex(BigInt(slot), { size: 32 })),
          hexToBytes(numberToHex(BigInt(value))),
        )
  }
  await state.putAccount(createAddressFromPrivateKey(RELAYER_KEY), createAccount({ balance: 10n ** 20n }))
  return state
}

/** Delivers one unit to a new holder with this gas limit, in a whole transaction. Returns the gas used, or undefined if it fails. */
export async function deliveryCost({ origin, destination }, hardfork, gasLimit) {
  const at = ({ side, router }) => ({ domain: side.domain, router })
  const header = slice(sampleMessage(at(origin), at(destination), 1n), 0, 77)
  const message = concatHex([header, toWord(newAddress()), numberToHex(1, { size: 32 })])
  const checkpoint = { root: zeroHash, index: 0, id: keccak256(message) }
  const metadata = metadataOf(origin.side, { ...checkpoint, signature: await signCheckpoint(origin.side, checkpoint) })
  const data = encodeFunctionData({ abi: MAILBOX, functionName: 'process', args: [metadata, message] })
  const common = createCustomCommon({ chainId: destination.side.chain.id }, Mainnet, { hardfork })
  const vm = await createVM({ common, stateManager: await stateOf(destination.side.client) })
  const tx = createLegacyTx({ to: destination.side.mailbox, data, gasLimit, gasPrice: 100n }, { common }).sign(
    RELAYER_KEY,
  )
  const block = createBlock({ header: { number: 1n, gasLimit: 60_000_000n, baseFeePerGas: 7n } }, { common })
  const { execResult, totalGasSpent } = await runTx(vm, { tx, block, skipHardForkValidation: true })
  return execResult.exceptionError ? undefined : totalGasSpent
}
