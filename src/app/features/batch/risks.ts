import { plural, t } from '@lingui/core/macro'
import { HIGH_FEE_PERCENT } from '../../../sdk/client/internal/transfers.ts'
import type { BatchPlan } from '../../../sdk/client/types.ts'
import type { Risk } from '../../flow/views.ts'
import { feeLimitOf, hasHighFee, isPaid, sumText } from './figures.ts'

const LINES_NAMED = 8

function linesText(all: number[]) {
  const lines = all.slice(0, LINES_NAMED).join(', ')
  const more = all.length - LINES_NAMED
  return more > 0 ? t`${lines} and ${more} more` : lines
}

function paidElsewhere(all: number[]): Risk {
  const lines = linesText(all)
  return {
    warning: plural(all.length, {
      one: `Line ${lines} equals a payment that you have made before.`,
      other: `Lines ${lines} equal payments that you have made before.`,
    }),
    yes: plural(all.length, { one: 'Make this payment again', other: 'Make these # payments again' }),
  }
}

function paidAnotherAmount(all: number[]): Risk {
  const lines = linesText(all)
  return {
    warning: plural(all.length, {
      one: `This batch has already paid another amount to the recipient of line ${lines}. That is not taken off.`,
      other: `This batch has already paid other amounts to the recipients of lines ${lines}. Those are not taken off.`,
    }),
    yes: plural(all.length, { one: 'Pay this line in full too', other: 'Pay these # lines in full too' }),
  }
}

function repeated(all: number[]): Risk {
  const lines = linesText(all)
  return {
    warning: plural(all.length, {
      one: `Line ${lines} pays someone who is in the list more than once.`,
      other: `Lines ${lines} pay someone who is in the list more than once.`,
    }),
    yes: t`Pay each of these lines`,
  }
}

/** What needs a yes before a batch is paid. */
export function batchRisks({ rows, flagged }: BatchPlan, byWallet: boolean): Risk[] {
  const due = rows.filter((row) => !isPaid(row))
  function highFees(all: number[]): Risk {
    const [lines, percent, most] = [linesText(all), Number(HIGH_FEE_PERCENT), sumText(due, feeLimitOf)]
    return {
      warning: plural(all.length, {
        one: `The fee is more than ${percent}% of what arrives on line ${lines}.`,
        other: `The fee is more than ${percent}% of what arrives on lines ${lines}.`,
      }),
      yes: t`Pay fees of up to ${most}`,
    }
  }
  const ifAny = (lines: number[], risk: (lines: number[]) => Risk) => (lines.length > 0 ? [risk(lines)] : [])
  const wallet = {
    warning: t`Your wallet will be shown in public as the sender of every row, which links it to them all.`,
    yes: t`Send them from my wallet anyway`,
  }
  const dear = due.filter(hasHighFee).map(({ line }) => line)
  return [
    ...ifAny(flagged.paidElsewhere, paidElsewhere),
    ...ifAny(flagged.paidAnotherAmount, paidAnotherAmount),
    ...ifAny(flagged.repeated, repeated),
    ...ifAny(dear, highFees),
    ...(byWallet ? [wallet] : []),
  ]
}
