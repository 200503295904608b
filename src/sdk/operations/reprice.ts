import { openIncoming } from '../../protocol/memo.ts'
import { MAX_LEAVES } from '../../protocol/tree.ts'
import type { OwnedNote } from '../account/view.ts'
import type { Quote } from '../service/relayer.ts'
import { chargesOf } from './fees.ts'
import type { SpendOperation, SpendStep } from './journal.ts'
import { needsWallet } from './ruled.ts'
import { type Session, syncAccount } from './session.ts'
import { spendStatus } from './status.ts'
import { planStep } from './step.ts'

async function deliveredBy({ keys }: Session, step: SpendStep, { value, tag }: OwnedNote): Promise<bigint> {
  const ours = await Promise.all(step.outputs.map((output) => openIncoming(keys, { ...output, tag })))
  return ours.reduce((rest, change) => rest - (change?.value ?? 0n), value - (step.fee ?? 0n))
}

/**
 * The operation at another relayer's fee, or at none. Each open step keeps its note and what it delivers, so whichever
 * mix of old and new proofs lands, the payee gets the amount exactly once. Nothing is stored.
 */
export async function reprice(
  session: Session,
  operation: SpendOperation,
  quote: Quote | undefined,
): Promise<SpendOperation> {
  if (quote && (operation.approval || operation.label)) throw needsWallet()
  const view = await syncAccount(session)
  const sameSender = quote?.url === operation.quote?.url

  async function repriceStep(step: SpendStep): Promise<SpendStep> {
    if (spendStatus(operation, step, view) !== 'open') return step
    const kept = sameSender ? step : { ...step, sent: undefined, relayed: undefined }
    const charges = chargesOf(quote, !!step.gasDrop || !!operation.onward)
    if (charges.fee === (step.fee ?? 0n) && charges.gasDrop === (step.gasDrop ?? 0n)) return kept
    // The relayer may still be sending this one, and would refuse a cheaper twin.
    if (quote && sameSender && step.offered && charges.fee <= (step.fee ?? 0n)) return kept
    const note = view.notes.find(({ leaf }) => leaf === step.input) as OwnedNote
    const value = operation.kind === 'claim' ? note.value - charges.fee : await deliveredBy(session, step, note)
    const { revealed, outputs, offered, earlier = [] } = step
    return {
      ...kept,
      ...(await planStep(session, operation, note, { value, ...charges }, MAX_LEAVES - view.treeSize)),
      earlier: offered ? [...earlier, { revealed, outputs }] : earlier,
    }
  }
  return { ...operation, quote, steps: await Promise.all(operation.steps.map(repriceStep)) }
}
