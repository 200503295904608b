import { wordHex } from '../../src/protocol/bytes.ts'

/**
 * A wallet that first runs each transaction, with its gas limit, as if the tree had grown to 1,022 leaves. The next two
 * positions take the most hashes of any within a limit's reach. `fits` has the outcomes.
 */
export function tryingDearestPosition(wallet, client, { contractAddresses }, otherSlots = {}) {
  const stateDiff = Object.entries({ 0: 1022, ...otherSlots }).map(([slot, value]) => ({
    slot: wordHex(BigInt(slot)),
    value: wordHex(BigInt(value)),
  }))
  const stateOverride = [{ address: contractAddresses.COMMITMENT_TREE_ADDRESS, stateDiff }]
  const fits = []
  async function sendTransaction(call) {
    const { to, data, value, gas } = call
    const attempt = client.call({ account: wallet.account.address, to, data, value, gas, stateOverride })
    fits.push(
      await attempt.then(
        () => gas > 0n,
        () => false,
      ),
    )
    return wallet.sendTransaction(call)
  }
  return { wallet: { ...wallet, sendTransaction }, fits }
}
