// A released vault hashes at a higher price than today's, and the same limits must cover it.
import { createWalletClient, http } from 'viem'
import { privateKeyToAccount } from 'viem/accounts'
import { expect, test } from 'vitest'
import { tryingDearestPosition } from '../support/dearest-position.ts'
import { newAddress } from '../support/world.ts'
import { facts, MONTHS_LATER } from './release.ts'
import { createReleasedWorld } from './world.ts'

const { url, deployment, client, ghostlight } = await createReleasedWorld(MONTHS_LATER)

test('the limits of a commit, a reveal and a payment cover the dearest positions of a released vault', async () => {
  const account = await ghostlight.openAccount(facts.alice.phrase)
  const own = createWalletClient({ account: privateKeyToAccount(facts.alice.walletKey), transport: http(`${url}/rpc`) })
  // Slot 1 of a released tree holds its depth.
  const { wallet, fits } = tryingDearestPosition(own, client, deployment, { 1: 10 })
  await account.commit({ wallet, token: 'GHOST', amount: 10n })
  await account.reveal({ wallet, token: 'GHOST', amount: 1n, to: newAddress() })
  await account.pay({ wallet, token: 'GHOST', amount: 1n, to: facts.bob.address })
  expect(fits).toEqual([true, true, true])
  expect(deployment.contractAddresses.SPEND_MANY_VERIFIER_ADDRESS).toBeUndefined()
})
