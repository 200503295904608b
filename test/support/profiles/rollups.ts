// Faults for `faultyProxy` that make Anvil charge and answer as rollups are documented to.
import { brotliCompressSync, constants, deflateRawSync } from 'node:zlib'
import {
  concatHex,
  decodeFunctionData,
  encodeAbiParameters,
  hexToBytes,
  keccak256,
  parseAbi,
  parseTransaction,
  recoverTransactionAddress,
  toHex,
} from 'viem'
import { receiptOf } from '../../../src/sdk/chain/follow.ts'
import { createQueue } from '../../../src/sdk/core/async.ts'

const refusal = (message) => ({ error: { code: -32000, message } })
const words = (...values) => ({
  result: encodeAbiParameters(
    values.map(() => ({ type: 'uint256' })),
    values,
  ),
})
const isCallTo = ({ method, params }, address) => method === 'eth_call' && params[0].to?.toLowerCase() === address

async function signedIn({ params: [raw] }) {
  const from = await recoverTransactionAddress({ serializedTransaction: raw })
  return { value: 0n, ...parseTransaction(raw), from, raw }
}

const charge = async (chain, address, fee) =>
  chain.setBalance({ address, value: (await chain.getBalance({ address })) - fee })

const ORACLE = parseAbi(['function getL1Fee(bytes)', 'function getOperatorFee(uint256)'])
const SIGNATURE_BYTES = 68

/**
 * An OP Stack chain since Isthmus: an L1 fee by Fjord's formula, with deflate in place of FastLZ, and an operator fee.
 * Both come out of the balance. The L1 fee is several times a spend's gas fee, so that leaving it out cannot pass.
 */
export function opStack(chain, { weiPerByte = 10n ** 13n } = {}) {
  function l1Fee(data, moreBytes = 0) {
    const size = 0.8365 * (deflateRawSync(hexToBytes(data), { level: 1 }).length + moreBytes) - 42.5856
    return BigInt(Math.round(Math.max(100, size))) * weiPerByte
  }
  const operatorFee = (gas) => gas * 500_000_000n + 10n ** 14n
  const inTurn = createQueue()

  async function send(call, forward) {
    const { from, raw, gas, maxFeePerGas, value } = await signedIn(call)
    if ((await chain.getBalance({ address: from })) < gas * maxFeePerGas + value + l1Fee(raw) + operatorFee(gas))
      return refusal('insufficient funds for gas * price + value')
    const reply = await forward(call)
    if (reply.result)
      await charge(chain, from, l1Fee(raw) + operatorFee((await receiptOf(chain, reply.result)).gasUsed))
    return reply
  }

  return (call, forward) => {
    if (call.method === 'eth_sendRawTransaction') return inTurn(() => send(call, forward))
    if (!isCallTo(call, '0x420000000000000000000000000000000000000f')) return forward(call)
    const { functionName, args } = decodeFunctionData({ abi: ORACLE, data: call.params[0].data })
    return words(functionName === 'getL1Fee' ? l1Fee(args[0], SIGNATURE_BYTES) : operatorFee(args[0]))
  }
}

const STATE_METHODS = ['eth_call', 'eth_estimateGas', 'eth_getCode', 'eth_getBalance', 'eth_getTransactionCount']
const SEAL_MILLISECONDS = 600

/**
 * Base's Flashblocks, around another fault: a receipt comes at once, and only `pending` shows the transaction until its
 * block is sealed. That is after a moment, or as soon as the receipt is asked for again.
 */
export function flashblocks(chain, inner) {
  let open: { head: bigint; looks: number; sealsAt?: number } | undefined
  return async (call, forward) => {
    const { method, params = [] } = call
    if (method === 'eth_getTransactionReceipt' && open?.sealsAt && ++open.looks > 1) open = undefined
    if (open?.sealsAt && Date.now() > open.sealsAt) open = undefined
    if (method === 'eth_sendRawTransaction') {
      const block = { head: await chain.getBlockNumber(), looks: 0 }
      open = block
      return inner(call, forward).finally(() => Object.assign(block, { sealsAt: Date.now() + SEAL_MILLISECONDS }))
    }
    if (!open) return inner(call, forward)
    const head = toHex(open.head)
    if (method === 'eth_blockNumber') return { result: head }
    if (method === 'eth_getBlockByNumber' && Number(params[0]) > open.head) return { result: null }
    const at = method === 'eth_getBlockByNumber' ? 0 : STATE_METHODS.includes(method) ? 1 : undefined
    const isLatest = at !== undefined && (params[at] ?? 'latest') === 'latest'
    return inner(isLatest ? { ...call, params: Object.assign([...params], { [at]: head }) } : call, forward)
  }
}

const NODE_INTERFACE = parseAbi(['function gasEstimateL1Component(address, bool, bytes)'])
/** An estimate has no signed transaction, so Nitro makes one up from bytes that do not compress, and adds 16. */
const ENVELOPE = concatHex([0, 1, 2, 3].map((at) => keccak256(toHex(at))))

/**
 * Arbitrum Nitro: the L1 fee is gas, by the Brotli-compressed size, and estimates pad it by a tenth. Nitro would mine a
 * transaction that this leaves short of gas, and revert it; here it is refused. `prices` may be changed.
 */
export function arbitrum(chain, prices = { gasPerByte: 1000n }) {
  const quality = { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } }
  const l1Gas = (data, moreBytes = 0) =>
    BigInt(brotliCompressSync(hexToBytes(data), quality).length + moreBytes) * prices.gasPerByte
  const estimated = (data = '0x') => (l1Gas(concatHex([ENVELOPE, data]), 16) * 11n) / 10n
  const charged = new Map()
  const inTurn = createQueue()

  async function send(call, forward) {
    const { from, raw, to, data, value, gas } = await signedIn(call)
    const forL1 = l1Gas(raw)
    if (gas < forL1 + 21_000n) return refusal('intrinsic gas too low')
    const params = [{ from, to, data, value: toHex(value), gas: toHex(gas - forL1) }, 'latest']
    if ((await forward({ ...call, method: 'eth_call', params })).error) return refusal('out of gas')
    const reply = await forward(call)
    if (!reply.result) return reply
    charged.set(reply.result, forL1)
    await charge(chain, from, forL1 * (await receiptOf(chain, reply.result)).effectiveGasPrice)
    return reply
  }

  return async (call, forward) => {
    const { method, params } = call
    if (method === 'eth_sendRawTransaction') return inTurn(() => send(call, forward))
    if (isCallTo(call, '0x00000000000000000000000000000000000000c8')) {
      const { args } = decodeFunctionData({ abi: NODE_INTERFACE, data: params[0].data })
      const { baseFeePerGas } = await chain.getBlock()
      return words(estimated(args[2]), baseFeePerGas, (baseFeePerGas * prices.gasPerByte) / 16n)
    }
    const reply = await (method === 'eth_getTransactionReceipt' ? inTurn(() => forward(call)) : forward(call))
    if (method === 'eth_estimateGas' && reply.result)
      return { result: toHex(BigInt(reply.result) + estimated(params[0].data)) }
    if (method !== 'eth_getTransactionReceipt' || !reply.result) return reply
    const forL1 = charged.get(params[0]) ?? 0n
    return {
      result: { ...reply.result, gasUsed: toHex(BigInt(reply.result.gasUsed) + forL1), gasUsedForL1: toHex(forL1) },
    }
  }
}
