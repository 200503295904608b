import { expect, test } from 'vitest'
import { follow } from './follow.ts'

/** Follows a transaction whose nonce is used and that has no receipt. Its effect shows at the tenth look. */
function followWhileNodeGives(transaction, droppedAfter) {
  const client = {
    getTransactionCount: async () => 1,
    getTransactionReceipt: async () => undefined,
    getTransaction: async () => transaction,
  }
  let looks = 0
  return follow({ client }, { nonce: 0 }, async () => ++looks === 10, { pollInterval: 1, droppedAfter })
}

test.each([{ nonce: 0 }, { nonce: 0, blockHash: '0x01' }])('a receipt that lags the nonce is waited for: %o', (known) =>
  expect(followWhileNodeGives(known, 600_000)).resolves.toBeUndefined(),
)

test.each([
  ['the node has forgotten', undefined, 600_000],
  ['lingers in the pool', { nonce: 0 }, 0],
])('a transaction that %s counts as replaced', (_, known, droppedAfter) =>
  expect(followWhileNodeGives(known, droppedAfter)).rejects.toMatchObject({ code: 'TRANSACTION_REPLACED' }),
)
