import { describe, expect, test } from 'vitest'
import { GhostError } from '../../sdk/client/internal/basics.ts'
import { statusOf } from '../../sdk/client/internal/transfers.ts'
import { needsWallet, senderRisks } from './confirmations.ts'
import { screenOf } from './screen.ts'
import { arrivedText, moneyStanding, nothingSentText, runStateOf, standingOf, whyUnfinished } from './standing.ts'

const token = { symbol: 'gUSDC', decimals: 0 }
const PAYEE = '0x00000000000000000000000000000000000A11cE'
const QUOTE = { url: 'https://relayer.example' }

const step = (leaf, delivers, fee, more) => ({
  inputs: [leaf],
  outputs: [{ leaf: 10n * leaf }, { leaf: 0n }],
  ...{ delivers, fee, revealed: delivers + fee, gasDrop: 0n, recipient: PAYEE },
  ...more,
})

/** A reveal of 100 from the notes 1 and 2. */
const reveal = ({ fee = 1n, ...more } = {}) => ({
  ...{ kind: 'reveal', id: 'a', mark: '0x0a', amount: 100n, to: PAYEE, quote: QUOTE },
  steps: [step(1n, 60n, fee), step(2n, 40n, fee)],
  ...more,
})
const release = (more) =>
  reveal({
    kind: 'release',
    quote: undefined,
    approval: { deadline: 1n, nullifier: 1n },
    steps: [step(1n, 100n, 0n, more)],
  })

const delivery = (leaf, amount, more) => ({ kind: 'reveal', mark: '0x0a', leaf, amount, fee: 1n, gasDrop: 0n, ...more })
const chain = (spent, deliveries = [], forwarded = []) => ({
  notes: [1n, 2n, 3n, 4n].map((leaf) => ({ leaf, spend: spent.includes(leaf) ? {} : undefined })),
  deliveries,
  forwarded,
})
const UNSENT = chain([])
const HALF = chain([1n], [delivery(1n, 60n)])
const LOST = chain([1n, 2n], [delivery(1n, 60n)])
const DONE = chain([1n, 2n], [delivery(1n, 60n), delivery(2n, 40n)])

const plan = (operation, view = UNSENT) => ({ operation, status: statusOf(operation, view) })

describe('confirmations', () => {
  const yeses = (planned, agreed) => senderRisks(planned, token, agreed).map(({ yes }) => yes)

  test('a fee needs a yes only above 5% of what arrives', () => {
    expect(yeses(plan(reveal({ steps: [step(1n, 100n, 5n)] })))).toEqual([])
    expect(yeses(plan(reveal({ steps: [step(1n, 100n, 6n)] })))).toEqual(['Pay a fee of 6 gUSDC'])
  })

  test('a resumed transfer asks again only for a higher fee', () => {
    const agreed = reveal({ fee: 10n })
    expect(yeses(plan(agreed), agreed)).toEqual([])
    expect(yeses(plan(reveal({ fee: 9n })), agreed)).toEqual([])
    expect(yeses(plan(reveal({ fee: 2n })), reveal())).toEqual(['Pay a fee of 4 gUSDC'])
    expect(yeses(plan(reveal()), reveal({ fee: 0n, quote: undefined }))).toEqual(['Pay a fee of 2 gUSDC'])
  })

  test('replacing a lost note needs a yes only if it takes more transactions', () => {
    const replanned = (...rest) => plan(reveal({ steps: [step(1n, 60n, 1n), ...rest] }), LOST)
    expect(yeses(replanned(step(3n, 40n, 1n)), reveal())).toEqual([])
    expect(senderRisks(replanned(step(3n, 20n, 1n), step(4n, 20n, 1n)), token, reveal())).toEqual([
      { warning: 'The fee is higher than the 2 gUSDC that you agreed to.', yes: 'Pay a fee of 3 gUSDC' },
    ])
  })

  test('sending from a wallet needs a yes once, and again after a relayer was chosen', () => {
    const byWallet = reveal({ fee: 0n, quote: undefined })
    expect(yeses(plan(byWallet))).toEqual(['Send it from my wallet anyway'])
    expect(yeses(plan(byWallet), reveal())).toEqual(['Send it from my wallet anyway'])
    expect(yeses(plan(byWallet), byWallet)).toEqual([])
    expect(yeses(plan(byWallet, DONE))).toEqual([])
  })

  test('a wallet is needed only if it has something to send now', () => {
    const commit = { kind: 'commit', amount: 5n, steps: [{ mark: '0x0b', note: { leaf: 9n } }] }
    const byWallet = reveal({ quote: undefined })
    const plans = [plan(commit), plan(byWallet), plan(byWallet, DONE), plan(reveal()), plan(release())]
    expect(plans.map(needsWallet)).toEqual([true, true, false, false, false])
    expect(yeses(plan(commit))).toEqual([])
  })
})

describe('the wizard’s screen', () => {
  const screen = (state) => screenOf({ draftId: 'a', isReviewing: false, operations: [], view: UNSENT, ...state })

  test('is the form or the review while this account has no such operation', () => {
    const operations = [reveal({ id: 'b' })]
    expect([screen({ operations }).name, screen({ operations, isReviewing: true }).name]).toEqual(['form', 'review'])
    expect(screen({ draftId: '', confirmed: reveal() }).name).toBe('form')
  })

  test('sends nothing after a reload, or on the strength of another confirmation', () => {
    for (const confirmed of [undefined, reveal({ id: 'b' })]) {
      const shown = screen({ operations: [reveal()], confirmed })
      expect([shown.name, shown.confirmed]).toEqual(['run', undefined])
    }
  })

  test('shows the journal’s copy, and sends the plan that was confirmed', () => {
    const [stored, confirmed] = [reveal(), reveal({ fee: 2n })]
    expect(screen({ confirmed })).toMatchObject({ operation: confirmed, confirmed })
    expect(screen({ confirmed, operations: [stored] })).toMatchObject({ operation: stored, confirmed })
  })

  test('waits for approvals until the transfer is confirmed, submitted or overtaken', () => {
    const unfinished = release()
    const states = [
      { unfinished },
      { unfinished, confirmed: unfinished },
      { unfinished: release({ maybeSubmitted: true }) },
      { unfinished, view: chain([1n]) },
    ]
    expect(states.map((state) => screen({ draftId: '', ...state }).name)).toEqual(['approval', 'run', 'run', 'run'])
  })
})

describe('where a transfer stands', () => {
  const stateOf = (operation, view) => runStateOf(operation, statusOf(operation, view), view)

  test('says how much has arrived only while a part is missing', () => {
    const texts = [UNSENT, HALF, LOST, DONE].map((view) => arrivedText(statusOf(reveal(), view), token))
    expect(texts).toEqual([undefined, '60 of 100 gUSDC', '60 of 100 gUSDC', undefined])
  })

  test('never calls the money unmoved once another device has sent a part', () => {
    const elsewhere = chain([3n], [delivery(3n, 30n)])
    expect([UNSENT, HALF, elsewhere].map((view) => moneyStanding(statusOf(reveal(), view), 'your balance'))).toEqual([
      'The money has not left your balance.',
      '1 of 2 parts arrived; the rest has not left your balance.',
      'Some of it arrived; the rest has not left your balance.',
    ])
    expect([UNSENT, elsewhere].map((view) => stateOf(reveal(), view).isUntouched)).toEqual([true, false])
  })

  test('a failed review tells what an earlier attempt delivered', () => {
    const failure = (details) => new GhostError('INSUFFICIENT_BALANCE', 'Too much.', { details })
    expect(nothingSentText(failure({}), token)).toBe('Nothing was sent.')
    expect(nothingSentText(failure({ delivered: 60n, missing: 40n }), token)).toContain('60 of 100 gUSDC')
  })

  test('a submitted step is in doubt until it lands, and a note spent elsewhere is lost', () => {
    const submitted = reveal({ steps: [step(1n, 60n, 1n, { maybeSubmitted: true }), step(2n, 40n, 1n)] })
    expect([UNSENT, HALF, LOST].map((view) => stateOf(submitted, view))).toMatchObject([
      { isInDoubt: true, hasLostNote: false },
      { isInDoubt: false, hasLostNote: false },
      { isInDoubt: false, hasLostNote: true },
    ])
  })

  test('never says that money has not left while a relayer may have sent it', () => {
    const submitted = reveal({ steps: [step(1n, 60n, 1n, { maybeSubmitted: true }), step(2n, 40n, 1n)] })
    const { text, isCertain } = standingOf(submitted, UNSENT, undefined, 'your balance')
    expect([text.includes('may have arrived'), text.includes('has not left'), isCertain]).toEqual([true, false, false])
    expect(standingOf(reveal(), UNSENT, undefined, 'your balance').text).toBe('The money has not left your balance.')
  })

  test('a forwarder’s money may still wait, or have gone elsewhere', () => {
    const forwarding = { action: 'unwrap', domain: 0 }
    const forward = reveal({ kind: 'forward', forwarding, steps: [step(1n, 100n, 1n)] })
    const waiting = chain([1n], [delivery(1n, 100n)], [{ spent: 1n, left: 100n }])
    const astray = chain([1n], [delivery(1n, 100n, { forwarding: { ...forwarding, to: '0x02' } })])
    expect(stateOf(forward, waiting).isWaitingInForwarder).toBe(true)
    expect(stateOf(forward, astray)).toMatchObject({ hasLostNote: false, isUntouched: false })
    expect(whyUnfinished('It', forward, statusOf(forward, astray))).toBe('It did not reach its recipient.')
  })
})
