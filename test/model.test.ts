import fc from 'fast-check'
import { expect, test } from 'vitest'
import { encodePrivateAddress } from '../src/protocol/address.ts'
import { deriveKeys } from '../src/protocol/keys.ts'
import { decodePhrase, encodePhrase } from '../src/protocol/phrase.ts'
import { privateBalances } from '../src/sdk/account/view.ts'
import { runOperation } from '../src/sdk/operations/run.ts'
import { openLink, openSession, syncAccount } from '../src/sdk/operations/session.ts'
import { planClaim, planCommit } from './support/plans.ts'
import { createWorld, FAST, newAddress } from './support/world.ts'

const { chain, usdc, services, newUser, held } = await createWorld()

const actions = fc.record({
  actor: fc.nat(2),
  other: fc.constantFrom(1, 2),
  amount: fc.bigInt(1n, 90n),
  mishap: fc.constantFrom('none', 'reorg', 'crash before sending', 'crash after sending'),
  claim: fc.boolean(),
})

/** Runs an operation. After a crash, a new session that has only the stored journal finishes it. */
async function carryOut({ session, wallet, run }, operation, mishap) {
  if (!mishap.startsWith('crash')) return run(operation)
  const sendTransaction = async (call) => {
    if (mishap === 'crash after sending') await wallet.mined(call)
    throw new Error('crash')
  }
  await expect(run(operation, { sendTransaction })).rejects.toThrow()
  const revived = openSession(services(session.journalStore), session.keys)
  await runOperation(
    revived,
    (await revived.journal.list()).find(({ id }) => id === operation.id),
    wallet,
    FAST,
  )
}

test.each([1, 2])('after random use with seed %i, the words alone restore the model to the unit', async (seed) => {
  const users = [await newUser(60n), await newUser(60n), await newUser(60n)]
  const recipient = newAddress()
  let model = { balances: [60n, 60n, 60n], openGifts: [0n, 0n, 0n], revealed: 0n }
  // Shuffled and not drawn, so that every kind occurs in a short run.
  const all = ['commit', 'commit', 'commit', 'reveal', 'reveal', 'pay', 'pay', 'gift', 'gift']
  const [kinds] = fc.sample(fc.shuffledSubarray(all, { minLength: all.length }), { seed, numRuns: 1 })

  for (const [index, { actor, other, amount: wanted, mishap, claim }] of fc
    .sample(actions, { seed, numRuns: kinds.length, unbiased: true })
    .entries()) {
    const [user, payee] = [users[actor], (actor + other) % 3]
    const kind = model.balances[actor] === 0n ? 'commit' : kinds[index]
    const before = { id: await chain.snapshot(), model: structuredClone(model) }
    const largest = (await syncAccount(user.session)).notes.reduce(
      (most, { spend, value }) => (!spend && value > most ? value : most),
      0n,
    )
    const amount = kind === 'commit' ? wanted : 1n + (wanted % (kind === 'gift' ? largest : model.balances[actor]))
    const to = kind === 'reveal' ? recipient : encodePrivateAddress(users[payee].session.keys)
    await carryOut(
      user,
      await (kind === 'commit' ? planCommit(user.session, usdc, amount) : user.plan(kind, amount, to)),
      mishap,
    )

    model.balances[actor] += kind === 'commit' ? amount : -amount
    if (kind === 'reveal') model.revealed += amount
    if (kind === 'pay' || (kind === 'gift' && claim)) model.balances[payee] += amount
    if (kind === 'gift' && !claim) model.openGifts[actor] += amount
    if (kind === 'gift' && claim) {
      const gift = await openLink(services(), (await syncAccount(user.session)).activity[0].gift.entropy)
      await runOperation(gift, await planClaim(gift, users[payee].session.keys), users[payee].wallet, FAST)
    }
    if (mishap === 'reorg') {
      for (const { balance } of users) await balance()
      await chain.revert({ id: before.id })
      model = before.model
    }
    expect(await Promise.all(users.map(({ balance }) => balance()))).toEqual(model.balances)
  }

  const views = await Promise.all(
    users.map(async ({ session }) =>
      syncAccount(openSession(services(), await deriveKeys(decodePhrase(encodePhrase(session.keys.entropy))))),
    ),
  )
  expect({
    balances: views.map((view) => privateBalances(view).get(usdc) ?? 0n),
    openGifts: views.map(({ activity }) =>
      activity.reduce((sum, { gift, amount }) => sum + (gift?.status === 'open' ? amount : 0n), 0n),
    ),
    revealed: await held(recipient),
  }).toEqual(model)
})
