// Plays a batch through on a copy of the account's notes, so that a dry run fails where the real run would.
import { GhostError } from '../../../protocol/error.ts'
import type { OwnedNote } from '../../account/notes.ts'
import { type AccountView, plainNotes } from '../../account/view.ts'
import type { Token } from '../../config/deployment.ts'
import { costOf, totalValue } from '../../operations/capacity.ts'
import type { Operation } from '../../operations/operation.ts'
import { chooseNotes, freeNotes, pricingFor } from '../../operations/select.ts'
import { sumOf } from '../../operations/status.ts'
import { checkFee, tokenAmount } from '../sending.ts'

interface DueRow {
  line: number
  amount: bigint
  delivered: bigint
}

interface Forecast {
  view: AccountView
  /** The journal's operations that are not this batch's. */
  others: Operation[]
  token: Token
  rows: DueRow[]
  /** For each transaction. */
  fee: bigint
  maxFee: bigint | undefined
}

/** The totals of one token's due rows, the fee of each by its line, and an error for each that could not be paid. */
export function forecastRows({ view, others, token, rows, fee, maxFee }: Forecast) {
  const amount = sumOf(rows, (row) => row.amount - row.delivered)
  const least = amount + fee * BigInt(rows.length)
  const free = totalValue(freeNotes(view, others, token.address))
  const totals = { rows: rows.length, amount, fee: 0n }
  const faults: { line?: number; error: unknown }[] = []
  const feeByLine = new Map<number, bigint>()
  if (least > free) {
    const message = `The rows and their fees take ${tokenAmount(least, token)}, and the account has ${tokenAmount(free, token)} to spend.`
    return { totals, feeByLine, faults: [{ error: new GhostError('INSUFFICIENT_BALANCE', message) }] as typeof faults }
  }

  const pricing = pricingFor(view, token.address, { fee, gasDropFee: 0n })
  let notes = plainNotes(view).filter((note) => note.token === token.address)
  for (const [at, row] of rows.entries()) {
    const missing = row.amount - row.delivered
    try {
      const choice = { token: token.address, amount: missing, pricing, isKeyed: true }
      const chosen = chooseNotes({ ...view, notes }, others, choice)
      const fees = costOf(chosen.length, pricing)
      checkFee({ amount: row.amount, fee: fees }, token, maxFee)
      const value = totalValue(chosen) - missing - fees
      const change = { ...(chosen[0] as OwnedNote), leaf: -BigInt(at + 1), leafIndex: view.treeSize + at, value }
      notes = [...notes.filter((note) => !chosen.includes(note)), change]
      totals.fee += fees
      feeByLine.set(row.line, fees)
    } catch (error) {
      faults.push({ line: row.line, error })
    }
  }
  return { totals, feeByLine, faults }
}
