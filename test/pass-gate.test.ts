import { expect, test } from 'vitest'
import { createGhostlight, memoryStore } from '../src/index.ts'
import { createScanner } from '../src/sdk/account/scanner.ts'
import { parseShowLink } from '../src/sdk/actions/links.ts'
import { showPass } from '../src/sdk/actions/pass-presentation.ts'
import { vaultConnection } from '../src/sdk/chain/connection.ts'
import { passLabel } from '../src/sdk/contracts/passes.ts'
import { runOperation } from '../src/sdk/operations/run.ts'
import { openSession } from '../src/sdk/operations/session.ts'
import { planIssue } from './support/plans.ts'
import { createWorld, FAST, failure } from './support/world.ts'

const { url, connection, services, newUser } = await createWorld()
const origin = 'https://club.example'

test('the public gate admits a valid pass once, and only for its own class', async () => {
  const { session, wallet } = await newUser()
  const passes = vaultConnection(connection, 'passes')
  const scanner = createScanner(passes.network, memoryStore())
  const holder = openSession({ ...services(), connection: passes, scanner }, session.keys)
  const members = { issuer: wallet.account.address, name: 'Members' }
  await runOperation(holder, await planIssue(holder, passLabel(members), ['self']), wallet, FAST)

  const ghostlight = await createGhostlight({ deployment: url, storage: memoryStore() })
  const gate = ghostlight.passGate({ origin, ...members })
  const { challenge, link } = gate.invite(`${origin}/welcome`)
  const presentation = await showPass(holder, parseShowLink(link, passes.network))
  expect(await gate.check(presentation)).toBe(challenge)
  expect(await failure(gate.check(presentation))).toBe('ACCESS_DENIED')

  const staffGate = ghostlight.passGate({ origin, ...members, name: 'Staff' })
  const invitation = parseShowLink(staffGate.invite(`${origin}/staff`).link, passes.network)
  const asMember = await showPass(holder, { ...invitation, pass: passLabel(members) })
  await expect(staffGate.check(asMember)).rejects.toThrow('not a valid pass')
})
