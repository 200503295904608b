// Joins the account's notes of one token into one, so that later transfers take a single spend.
import type { Address } from 'viem'
import { GhostError } from '../../../protocol/error.ts'
import { capacityOf } from '../capacity.ts'
import type { OperationOf, SpendStep } from '../operation.ts'
import { freeNotes, pricingFor } from '../select.ts'
import { buildSpend } from '../spend.ts'
import { spendStatus } from '../status.ts'
import { mergedOutput, mergePayout, planJoined, planShares, sourcesOf, stepsThatAre } from '../steps.ts'
import { type Kind, type PlanInput, PRIVATE_BALANCE, senderText } from './kind.ts'

type Merge = OperationOf<'merge'>

/** The notes that are worth merging. Once it is planned, a merge takes no note that arrived after its review. */
async function notesToMerge(input: PlanInput<Merge>) {
  const { session, view, operation, quote } = input
  const others = (await session.journal.list()).filter(({ id }) => id !== operation.id)
  const free = freeNotes(view, others, operation.token)
  const pricing = pricingFor(view, operation.token, quote)
  if (operation.steps.length === 0) return capacityOf(free, pricing).notes
  const attempts = [...operation.steps, ...(operation.replaced ?? [])]
  const planned = new Set(attempts.flatMap((step) => [...step.inputs, mergedOutput(step).leaf]))
  const left = free.filter(({ leaf }) => planned.has(leaf))
  const order = sourcesOf(stepsThatAre(input, 'open'))
  return order.length === left.length
    ? left.sort((a, b) => order.indexOf(a.leaf) - order.indexOf(b.leaf))
    : capacityOf(left, pricing).notes
}

export const merge: Kind<{ token: Address }, Merge> = {
  resolve: async (_, __, { token }, base) => ({
    ...{ kind: 'merge', ...base, token },
    ...{ amount: 0n, isMax: true, to: '', steps: [] },
  }),

  async plan(input) {
    const { session, view, operation, status } = input
    if (!pricingFor(view, operation.token).canJoin)
      throw new GhostError(
        'UNSUPPORTED',
        view.canSpendMany
          ? 'These notes cannot be merged: they are worth more than one note can hold, or the pool is full.'
          : 'This deployment spends one note at a time, so it cannot merge notes.',
      )
    const notes = await notesToMerge(input)
    const planning = { ...input, payout: mergePayout(session) }
    if (notes.length < 2 && !status.steps.includes('done'))
      throw new GhostError(
        'NOTE_UNAVAILABLE',
        'There is nothing to merge: that takes two free notes that are not dust.',
        {
          reason: 'NOTHING_TO_MERGE',
        },
      )
    const planned = await (notes.length < 2
      ? planShares(planning, [])
      : planJoined(planning, { notes, delivers: 0n, carriesGasDrop: false }))
    return { ...planned, amount: mergedOutput(planned.steps.at(-1) as SpendStep).value }
  },

  build: buildSpend,

  // Nothing is delivered to anyone, so the steps say when it is done.
  status(operation, view) {
    const status = spendStatus(operation, view)
    const isDone = status.steps.length > 0 && status.steps.every((step) => step === 'done')
    return isDone ? { ...status, isDone, delivered: status.amount } : status
  },

  describe: (operation) => ({
    category: 'pay',
    name: 'Merge',
    source: PRIVATE_BALANCE,
    becomesPublic: `The token and ${senderText(operation)}. Not the amounts, nor whose notes they are.`,
  }),
}
