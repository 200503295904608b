// Finds a wallet's unfinished mints, including those that the first release's app stored by itself.
import type { Address } from 'viem'
import { type Launch, planLaunchMint } from '../../actions/tokens.ts'
import { openWalletJournal, type WalletServices } from '../../actions/wallet-journal.ts'
import { isLaunchMint } from '../../actions/wallet-plan.ts'
import { releasedAttempt } from '../../actions/wallet-released.ts'
import { adoptWalletTransfer, walletProgress } from '../../actions/wallet-send.ts'
import type { SentTransaction } from '../../chain/wallet.ts'

/**
 * Those without an idempotency key, and a first supply that is on its way. A damaged record lists none, and the next plan
 * reports the damage.
 */
export async function unfinishedMints(services: WalletServices, sender: Address, token: Address) {
  const all = (await openWalletJournal(services, sender).read()) ?? []
  const open = all.filter((one) => one.kind === 'mint' && one.token === token && !one.isReported)
  const launch = open.find((one) => isLaunchMint(one) && one.attempts.length > 0)
  const isOnItsWay = launch && (await walletProgress(services, launch)).state !== 'landed'
  return open.filter((one) => !one.idempotencyKey || (isOnItsWay && one === launch))
}

/** Plans a launch's mint. `sent` is the transaction that the first release sent for it, if there is one. */
export async function resumeLaunchMint(
  services: WalletServices,
  launch: Launch,
  sent: SentTransaction | undefined,
  discardDamaged: boolean,
) {
  const planned = await planLaunchMint(services, launch, discardDamaged)
  if (!sent || planned.resumed) return planned
  const afterBlock = Number(await services.connection.client.getBlockNumber())
  const transfer = { ...planned.transfer, afterBlock, attempts: [releasedAttempt(sent)] }
  // A damaged record cannot be written to. The plan itself then carries the earlier attempt.
  if (!planned.damage) await adoptWalletTransfer(services, transfer)
  return { ...planned, transfer, resumed: true }
}
