import { numberToHex } from 'viem'

/**
 * A wallet's EIP-5792 methods. `execute` takes a batch's calls and resolves to their receipts; until then the batch is
 * pending.
 */
export function batchMethods(chainId, atomic, execute) {
  const batches = new Map()
  async function run(id, calls) {
    const receipts = await execute(calls)
    const failures = receipts.filter(({ status }) => status !== 'success').length
    const status = receipts.length === 0 ? 400 : failures === 0 ? 200 : failures === receipts.length ? 500 : 600
    const told = receipts.map(({ transactionHash, blockHash, blockNumber, gasUsed, status }) => ({
      ...{ transactionHash, blockHash, logs: [], status: status === 'success' ? '0x1' : '0x0' },
      ...{ blockNumber: numberToHex(blockNumber), gasUsed: numberToHex(gasUsed) },
    }))
    batches.set(id, { status, receipts: told })
  }
  return {
    wallet_getCapabilities: () => ({ [numberToHex(chainId)]: { atomic: { status: atomic } } }),
    wallet_sendCalls({ id, calls, atomicRequired }) {
      if (atomicRequired && atomic === 'unsupported') return Promise.reject({ code: 5760 })
      if (batches.has(id)) return Promise.reject({ code: 5720 })
      batches.set(id, { status: 100 })
      void run(id, calls)
      return { id }
    },
    wallet_getCallsStatus: (id) =>
      batches.has(id)
        ? { version: '2.0.0', id, chainId: numberToHex(chainId), atomic: atomic !== 'unsupported', ...batches.get(id) }
        : Promise.reject({ code: 5730 }),
  }
}

/** Sends each call as a transaction of its own, and goes on past one that fails. `starved` is given too little gas. */
export async function sendInTurn(mined, calls, starved = -1) {
  const receipts = []
  for (const [at, { to, data }] of calls.entries())
    receipts.push(await mined({ to, data, gas: at === starved ? 23_000n : 3_000_000n }))
  return receipts
}
