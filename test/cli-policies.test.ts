import { expect, test } from 'vitest'
import { cliUser } from './support/cli-user.ts'
import { createWorld, newAddress } from './support/world.ts'

const { url, deployment, chain, held } = await createWorld({ FEE_GAS: '0' })
const [owner, other] = [await cliUser(url), await cliUser(url, { hasAccount: false })]
const [ONE, DAY] = [1_000_000n, 86_400]
const inDays = (days) => `${new Date(Date.now() + 1000 * DAY * days).toISOString().slice(0, 16)}Z`
const noteOf = async (kind) => (await owner.json('policy list')).notes.find(({ policy }) => policy.kind === kind)

test('a review calls out a long lock, an expiry and a custom policy, and unclear flags are refused', async () => {
  const commit = 'policy commit 1 gUSDC --dry-run'
  const { stderr } = await owner.run(`${commit} --not-before ${inDays(800)} --expires ${inDays(1200)}`)
  expect(stderr).toMatch(/Note: This locks the money for more than a year.*\nNote: .*\(in 3 years\) is destroyed/)
  const contract = deployment.devnet.demoItems.art
  expect((await owner.run(`${commit} --policy ${contract} --params 0x01`)).stderr).toMatch(/0x01[\s\S]*Note: .*custom/)
  expect(await owner.refusal(`${commit} --expires ${inDays(1)} --only-to ${other.address}`)).toContain('exactly one')
  expect(await owner.refusal(`${commit} --witness ${other.address}`)).toContain('--threshold')
  expect(await owner.refusal(`${commit} --not-before 2090-02-31T09:00Z`)).toContain('no such date')
  expect(await other.json(`policy test ${contract} gUSDC`)).toEqual({ verdict: 'fails' })
  expect((await other.run('policy registry')).stdout).toContain('ThresholdWitness')
})

test('money for certain addresses is revealed once for a key, even after its note is spent', async () => {
  const to = newAddress()
  await owner.json(`policy commit 3 gUSDC --only-to ${to} --only-to ${newAddress()} --yes`)
  const reveal = `policy reveal ${(await noteOf('destinations')).id} 1 --to ${to} --from-wallet --key one --yes`
  const { transactions } = await owner.json(reveal)
  expect(await owner.json(reveal)).toMatchObject({ resumed: true, transactions })
  expect(await held(to)).toBe(ONE)
  expect((await owner.run('policy list')).stdout).toMatch(new RegExp(`2 gUSDC +held +only to ${to}`))
})

test('a witness with no account approves a request, and its maker finishes it', async () => {
  const to = newAddress()
  await owner.json(`policy commit 2 gUSDC --witness ${other.address} --threshold 1 --yes`)
  const { id, link } = await owner.json(`approval request ${(await noteOf('witnesses')).id} max --to ${to} --yes`)
  expect((await other.run(`approval show ${link}`)).stdout).toMatch(new RegExp(`2 gUSDC\nTo +${to}[^]*0 of 1`))
  expect(await owner.refusal(`approval approve ${link} --dry-run`)).toContain('not one that the rule asks')
  await other.json(`approval approve ${link} --yes`)
  expect((await owner.json('approval list')).approvals).toMatchObject([{ id, status: 'approved' }])
  await owner.json(`approval finish ${id} --yes`)
  expect(await held(to)).toBe(2n * ONE)
})

test('an owner checks in and takes some back, and the heir reveals the rest through the relayer', async () => {
  const [back, to] = [newAddress(), newAddress()]
  const { link } = await owner.json('heir commit 5 gUSDC --days 10 --yes')
  const secret = { GHOSTLIGHT_LINK: link }
  const [{ id, ...listed }] = (await owner.json('heir list')).inheritances
  expect(JSON.stringify(listed)).not.toContain('key=')
  expect((await owner.run(`heir reminder ${id}`)).stdout).toMatch(/^BEGIN:VCALENDAR\r\n[\s\S]*END:VCALENDAR\r\n$/)
  await chain.increaseTime({ seconds: 5 * DAY })
  await owner.json('heir check-in --yes')
  expect((await other.json('link show', secret)).opensAt).toBeGreaterThan(listed.opensAt + 4 * DAY)
  await owner.json(`heir take-back ${id} 1 --to ${back} --yes`)
  expect(await held(back)).toBe(ONE)

  expect(await other.refusal(`link reveal --to ${to} --yes`, secret)).toContain('This opens on')
  expect(await other.refusal(`link reveal ${link} --to ${to} --yes`, secret)).not.toContain(link.split('key=')[1])
  await chain.increaseTime({ seconds: 11 * DAY })
  await chain.mine({ blocks: 1 })
  await other.crashAt(/Making the proof/, `link reveal --to ${to} --yes`, secret)
  expect((await other.json('unfinished --link', secret)).unfinished).toMatchObject([{ to }])
  const { fee, relayer } = await other.json(`link reveal --to ${to} --dry-run`, secret)
  expect(relayer).toBe(deployment.relayerConfig.baseUrl)
  await other.json(`link reveal --to ${to} --yes`, secret)
  expect(await held(to)).toBe(4n * ONE - BigInt(fee))
})
