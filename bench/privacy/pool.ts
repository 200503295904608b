// A pool without a chain: the SDK's own ledger, filled with the events that real transfers would emit.
import { readFileSync } from 'node:fs'
import { type Address, getAddress, type Hex, numberToHex, zeroAddress, zeroHash } from 'viem'
import { MAX_INPUTS } from '../../src/protocol/circuits.ts'
import type { Nullifiers } from '../../src/protocol/spend-many.ts'
import { ownedNotes } from '../../src/sdk/account/notes.ts'
import { assessPrivacy, type PrivacyQuestion } from '../../src/sdk/account/privacy.ts'
import { sum } from '../../src/sdk/account/privacy-amounts.ts'
import type { Opening } from '../../src/sdk/account/scan.ts'
import type { WrappingWallets } from '../../src/sdk/account/wrap-log.ts'
import { parseDeployment } from '../../src/sdk/config/deployment.ts'
import type { LedgerEvent, NoteEvent } from '../../src/sdk/sync/events.ts'
import { Ledger } from '../../src/sdk/sync/ledger.ts'

const deployment = parseDeployment(
  readFileSync(new URL('../../test/fixtures/release-1/site/deployment.json', import.meta.url)),
)
const TAG = 1n
const BLOCK_SECONDS = 12

/** All the notes that an account ever had. */
export type Account = Opening[]

export interface Transfer {
  amount: bigint
  fee: bigint
  /** An address for a reveal, or an account for a private payment. */
  to: Address | Account
  submitter?: Address
  /** Whether a forwarder unwraps it. */
  isForwarded?: boolean
}

interface Step {
  notes: Opening[]
  delivers: bigint
  change: Opening
}

const worthOf = (notes: Opening[]) => sum(notes.map(({ value }) => value))

/** A pool of one wrapped token. With `mostInputs` of 1 it is a vault of the first release. */
export function createPool(mostInputs: number = MAX_INPUTS) {
  const ledger = new Ledger(deployment)
  const wrappedBy: WrappingWallets = new Map()
  const clock = { now: 1_800_000_000 }
  let count = 0n
  const newAddress = () => getAddress(numberToHex(++count, { size: 20 }))
  const newNote = (value: bigint): Opening => ({ leaf: ++count, nullifier: ++count, value, blinding: 0n, memo: '0x' })
  const [token, wrapper] = [newAddress(), newAddress()]
  const add = (event: LedgerEvent) => ledger.restore({ event, history: zeroHash, tag: TAG })
  const newOrigin = () => ({
    block: Math.floor(clock.now / BLOCK_SECONDS),
    blockHash: zeroHash as Hex,
    transaction: numberToHex(++count),
    time: clock.now,
  })
  add({ kind: 'token', ...newOrigin(), address: token, deployer: wrapper, name: 'Dollar', symbol: 'gUSD', decimals: 6 })

  function addNote(owner: Account, note: Opening, origin: ReturnType<typeof newOrigin>, commit?: NoteEvent['commit']) {
    add({ kind: 'note', ...origin, leaf: note.leaf, tag: TAG, memo: '0x', leafIndex: ledger.notes.length, commit })
    owner.push(note)
  }

  const unspent = (account: Account) =>
    account
      .filter(({ value, nullifier }) => value > 0n && !ledger.spendsByNullifier.has(nullifier))
      .sort((a, b) => Number(b.value - a.value))
  const feesFor = (notes: number, fee: bigint) =>
    fee * BigInt(mostInputs === 1 ? notes : Math.max(1, Math.ceil((notes - 1) / (mostInputs - 1))))

  /** The smallest note that is enough, or else the largest ones: merged first, or each in a spend of its own. */
  function plan(account: Account, { amount, fee }: Transfer): Step[] {
    const all = unspent(account)
    const one = all.findLast(({ value }) => value >= amount + fee)
    const enough = all.findIndex((_, at) => worthOf(all.slice(0, at + 1)) >= amount + feesFor(at + 1, fee))
    if (enough < 0) throw new Error('The account holds too little')
    const left = one ? [one] : all.slice(0, enough + 1)
    const steps: Step[] = []
    function addStep(notes: Opening[], delivers: bigint) {
      const change = newNote(worthOf(notes) - delivers - fee)
      steps.push({ notes, delivers, change })
      return change
    }
    while (left.length > mostInputs) {
      const notes = left.splice(0, mostInputs)
      if (mostInputs === 1) addStep(notes, worthOf(notes) - fee)
      else left.unshift(addStep(notes, 0n))
    }
    addStep(left, amount - sum(steps.map(({ delivers }) => delivers)))
    return steps
  }

  function land(account: Account, { notes, delivers, change }: Step, { to, fee, isForwarded }: Transfer) {
    const origin = newOrigin()
    const isPublic = typeof to === 'string' && delivers > 0n
    const payment = isPublic ? undefined : newNote(delivers)
    const recipient = !isPublic ? zeroAddress : isForwarded ? newAddress() : to
    const nullifiers = Array.from(
      { length: MAX_INPUTS },
      (_, at) => notes[at]?.nullifier ?? 0n,
    ) as unknown as Nullifiers
    const spend = { kind: 'spend', ...origin, token, relayer: zeroAddress } as const
    for (const { nullifier } of notes.slice(1))
      add({ ...spend, nullifier, outLeaves: [0n, 0n], amount: 0n, fee: 0n, recipient: zeroAddress })
    const amount = isPublic ? delivers + fee : fee
    add({ ...spend, nullifier: nullifiers[0], outLeaves: [change.leaf, payment?.leaf ?? 0n], amount, fee, recipient })
    if (notes.length > 1) for (const { nullifier } of notes) ledger.joins.set(nullifier, nullifiers)
    addNote(account, change, origin)
    if (payment) addNote(delivers > 0n ? (to as Account) : account, payment, origin)
    if (isPublic && isForwarded) {
      const sent = { token, action: 2, domain: 0, recipient: to, amount: delivers, fee: 0n, messageId: zeroHash }
      add({ kind: 'forwarding', ...origin, factory: wrapper, forwarder: recipient, ...sent })
    }
  }

  const ask = (account: Account, question: Omit<PrivacyQuestion, 'tag'>) =>
    assessPrivacy(
      { ledger, now: clock.now, timeOf: ({ time }) => time as number, wrappedBy },
      ownedNotes(ledger, account),
      { tag: TAG, ...question },
    )

  return {
    clock,
    wrappedBy,
    newAddress,
    ask,
    commit(account: Account, wallet: Address, amount: bigint, { isWrapped = false } = {}) {
      const origin = newOrigin()
      if (isWrapped) wrappedBy.set(origin.transaction, [wallet])
      addNote(account, newNote(amount), origin, { token, amount, sender: isWrapped ? wrapper : wallet })
    },
    /** What "Max" would deliver. */
    available(account: Account, fee: bigint) {
      const notes = unspent(account).filter(({ value }) => value > fee)
      return worthOf(notes) - feesFor(notes.length, fee)
    },
    /** What the meter says of a transfer. */
    review(account: Account, transfer: Transfer) {
      const { to, fee, submitter } = transfer
      const recipient = typeof to === 'string' ? to : undefined
      const spends = plan(account, transfer).map(({ notes, delivers }) => ({
        inputs: notes.map(({ leaf }) => leaf),
        revealed: recipient ? delivers + fee : fee,
        fee,
      }))
      return ask(account, { spends, recipient, submitter })
    },
    /** Returns what each of its transactions delivered. */
    send(account: Account, transfer: Transfer) {
      const steps = plan(account, transfer)
      for (const step of steps) land(account, step, transfer)
      return steps.map(({ delivers }) => delivers)
    },
  }
}
