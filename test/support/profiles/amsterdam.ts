// A chain under the Amsterdam gas schedule: JSON-RPC around EthereumJS, with one block for each transaction.
import { createBlock } from '@ethereumjs/block'
import { createCustomCommon, Hardfork, Mainnet } from '@ethereumjs/common'
import { SimpleStateManager } from '@ethereumjs/statemanager'
import { createFeeMarket1559Tx, createTxFromRLP } from '@ethereumjs/tx'
import { createAddressFromString } from '@ethereumjs/util'
import { createVM, runTx } from '@ethereumjs/vm'
import { bytesToHex, hexToBytes, keccak256, toHex, zeroAddress } from 'viem'
import { createQueue } from '../../../src/sdk/core/async.ts'
import { faultyProxy } from '../faulty-proxy.ts'

const BLOCK_GAS = 60_000_000n
const BASE_FEE = 1_000_000_000n
const STACKS = ['accountStack', 'codeStack', 'storageStack']

const refusal = (message, code = -32000, data?) => Object.assign(new Error(message), { code, data })

/** BN254 in JavaScript is slow, and an estimate repeats the same operations. */
function memoize(curve) {
  for (const name of ['mul', 'pairing']) {
    const [compute, known] = [curve[name].bind(curve), new Map()]
    curve[name] = (input) => {
      const key = bytesToHex(input)
      if (!known.has(key)) known.set(key, compute(input))
      return known.get(key)
    }
  }
}

export async function amsterdamChain(chainId) {
  const common = createCustomCommon({ chainId }, Mainnet, { hardfork: Hardfork.Amsterdam })
  const state = new SimpleStateManager({ common })
  const vm = await createVM({ common, stateManager: state })
  memoize(vm.evm._bn254)
  const blocks = []
  const mined = new Map()

  const currentState = () => STACKS.map((stack) => state[stack].at(-1))
  /** A checkpoint copies the state, so what was stored is never changed. */
  async function startFrom({ maps }) {
    for (const [at, stack] of STACKS.entries()) state[stack] = [maps[at]]
    await state.checkpoint()
    state.originalStorageCache.clear()
  }
  const nextHeader = () => ({
    number: BigInt(blocks.length),
    timestamp: BigInt(Math.max(Math.floor(Date.now() / 1000), Number(blocks.at(-1)?.timestamp ?? 0))),
    gasLimit: BLOCK_GAS,
    baseFeePerGas: BASE_FEE,
  })
  function seal(header, transactions) {
    const [hash, parentHash] = [header.number, header.number - 1n].map((number) => keccak256(toHex(`block ${number}`)))
    blocks.push({ ...header, hash, parentHash, transactions, logs: [], maps: currentState() })
    return blocks.at(-1)
  }
  seal(nextHeader(), [])

  const blockAt = (tag = 'latest') => (tag.startsWith('0x') ? blocks[Number(tag)] : blocks.at(-1))
  async function stateAt(tag) {
    if (!blockAt(tag)) throw refusal('header not found')
    await startFrom(blockAt(tag))
  }
  const accountAt = (address, tag) => stateAt(tag).then(() => state.getAccount(createAddressFromString(address)))

  async function attempt({ from = zeroAddress, to, data, value = 0 }, gasLimit, tag) {
    await stateAt(tag)
    const fields = { to: to ?? undefined, data, value: BigInt(value), gasLimit, maxFeePerGas: 0n }
    const tx = createFeeMarket1559Tx(fields, { common, freeze: false })
    tx.getSenderAddress = () => createAddressFromString(from)
    const block = createBlock({ header: { ...nextHeader(), baseFeePerGas: 0n } }, { common })
    return runTx(vm, { tx, block, skipNonce: true })
  }

  async function succeed(call, tag) {
    const result = await attempt(call, BigInt(call.gas ?? BLOCK_GAS), tag)
    const { exceptionError, returnValue } = result.execResult
    if (exceptionError?.error === 'revert') throw refusal('execution reverted', 3, bytesToHex(returnValue))
    if (exceptionError) throw refusal(exceptionError.error)
    return result
  }

  /** Like geth's, it may be 1.5% too high. */
  async function estimate(call, tag) {
    const { totalGasSpent, gasRefund } = await succeed(call, tag)
    const fits = (gas) =>
      attempt(call, gas, tag).then(
        ({ execResult }) => !execResult.exceptionError,
        () => false,
      )
    let gas = ((totalGasSpent + gasRefund) * 64n) / 63n
    while (gas < BLOCK_GAS && !(await fits(gas))) gas = (gas * 1015n) / 1000n
    return gas
  }

  async function mine(raw) {
    const hash = keccak256(raw)
    if (mined.has(hash)) throw refusal('already known')
    await stateAt('latest')
    const [tx, header] = [createTxFromRLP(hexToBytes(raw), { common }), nextHeader()]
    const result = await runTx(vm, { tx, block: createBlock({ header }, { common }) })
    const block = seal(header, [hash])
    const place = { blockHash: block.hash, blockNumber: block.number, transactionHash: hash, transactionIndex: 0n }
    block.logs = result.receipt.logs.map(([address, topics, data], at) => ({
      ...place,
      address: bytesToHex(address),
      topics: topics.map((topic) => bytesToHex(topic)),
      data: bytesToHex(data),
      logIndex: BigInt(at),
    }))
    const parties = { from: tx.getSenderAddress().toString(), to: tx.to?.toString() ?? null, type: BigInt(tx.type) }
    const { nonce, value, gasLimit: gas } = tx
    mined.set(hash, {
      transaction: { ...place, ...parties, hash, nonce, value, gas, input: bytesToHex(tx.data) },
      receipt: {
        ...place,
        ...parties,
        status: BigInt(result.receipt.status),
        gasUsed: result.totalGasSpent,
        effectiveGasPrice: result.amountSpent / result.totalGasSpent,
        contractAddress: result.createdAddress?.toString() ?? null,
        logs: block.logs,
      },
    })
    return hash
  }

  const allows = (wanted, actual) => !wanted || [wanted].flat().some((one) => one.toLowerCase() === actual)
  const methods = {
    eth_chainId: () => BigInt(chainId),
    eth_accounts: () => [],
    eth_blockNumber: () => blocks.at(-1).number,
    eth_gasPrice: () => BASE_FEE,
    eth_maxPriorityFeePerGas: () => 0n,
    eth_getBlockByNumber: (tag) => (blockAt(tag) ? { ...blockAt(tag), maps: undefined, logs: undefined } : null),
    eth_getBalance: async (address, tag) => (await accountAt(address, tag))?.balance ?? 0n,
    eth_getTransactionCount: async (address, tag) => (await accountAt(address, tag))?.nonce ?? 0n,
    eth_getCode: (address, tag) =>
      stateAt(tag).then(async () => bytesToHex(await state.getCode(createAddressFromString(address)))),
    eth_call: async (call, tag) => bytesToHex((await succeed(call, tag)).execResult.returnValue),
    eth_estimateGas: estimate,
    eth_sendRawTransaction: mine,
    eth_getTransactionByHash: (hash) => mined.get(hash)?.transaction ?? null,
    eth_getTransactionReceipt: (hash) => mined.get(hash)?.receipt ?? null,
    eth_getLogs: ({ fromBlock, toBlock, address, topics = [] }) =>
      blocks
        .slice(Number(fromBlock), Number(toBlock) + 1)
        .flatMap(({ logs }) => logs)
        .filter((log) => allows(address, log.address) && topics.every((topic, at) => allows(topic, log.topics[at]))),
    async anvil_setBalance(address, balance) {
      await stateAt('latest')
      await state.modifyAccountFields(createAddressFromString(address), { balance: BigInt(balance) })
      seal(nextHeader(), [])
      return null
    },
  }

  const inTurn = createQueue()
  const asJson = (value) => JSON.parse(JSON.stringify(value, (_, one) => (typeof one === 'bigint' ? toHex(one) : one)))
  const node = await faultyProxy('')
  node.fault = ({ method, params = [] }) =>
    inTurn(async () => {
      if (!(method in methods)) throw refusal(`the method ${method} does not exist`, -32601)
      return { result: asJson(await methods[method](...params)) }
    }).catch(({ code, message, data }) => ({ error: { code: Number(code) || -32000, message, data } }))
  return node
}
