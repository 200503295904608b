import { encodeFunctionData, parseAbi } from 'viem'
import { expect, test } from 'vitest'
import { createGhostlight, memoryStore } from '../src/index.ts'
import { cliUser } from './support/cli-user.ts'
import { createWorld, newAddress } from './support/world.ts'

const { url, deployment, chain, newWallet } = await createWorld({ FEE_GAS: '0' })
const [issuer, holder] = [await cliUser(url), await cliUser(url)]
const { address: holderAddress } = await holder.json('account address')

test('an item is committed for a private address, listed and revealed', async () => {
  const [{ badges }, to] = [deployment.devnet.demoItems, newAddress()]
  const abi = parseAbi([
    'function mint(address, uint256, uint256)',
    'function balanceOf(address, uint256) view returns (uint256)',
  ])
  const data = encodeFunctionData({ abi, functionName: 'mint', args: [issuer.address, 7n, 3n] })
  await (await newWallet()).mined({ to: badges, data })
  const { stdout } = await issuer.run(`item commit ${badges} 7 --amount 2 --to ${holderAddress} --yes`)
  expect(stdout).toContain(`Commit 2 × item #7 of ${badges}`)
  const [{ id }] = (await holder.json('item list')).items
  await holder.json(`item reveal ${id} --to ${to} --yes`)
  expect(await chain.readContract({ abi, address: badges, functionName: 'balanceOf', args: [to, 7n] })).toBe(2n)
})

test('tickets are issued across a crash, used from an account and from a link, and looked up', async () => {
  const [guest, issue] = [newAddress(), `ticket issue Gala --to ${holderAddress} --links 1 --yes`]
  await issuer.crashAt(/Transaction 2/, issue)
  expect((await issuer.run('unfinished')).stdout).toContain('2 × ticket “Gala”')
  const { links } = await issuer.json(issue)
  expect((await issuer.json('ticket list --links')).links.map(({ link }) => link)).toEqual(links)
  const [{ id }] = (await holder.json('ticket list')).tickets
  expect((await holder.run('ticket list')).stdout).toContain('No. 1 of “Gala”')
  expect((await issuer.run('ticket export --name Gala')).stdout).toContain(
    `"${holderAddress}","unknown",""\r\n"2","Gala","${issuer.address}","link","unused","${links[0]}"`,
  )
  await holder.json(`ticket use ${id} --to ${guest} --yes`)
  await holder.json(`link reveal --to ${newAddress()} --yes`, { GHOSTLIGHT_LINK: links[0] })
  const admissions = `ticket admissions ${issuer.address}`
  expect(await issuer.json(`${admissions} --name Gala --guest ${guest}`)).toEqual({ admissions: 1 })
  expect((await issuer.run(admissions)).stdout).toMatch(/Gala +2 +2/)
})

test('a pass is granted, presented to a gate, and revoked', async () => {
  const origin = 'https://club.example'
  const ghostlight = await createGhostlight({ deployment: url, storage: memoryStore() })
  const gate = ghostlight.passGate({ origin, issuer: issuer.address, name: 'Members' })
  await issuer.json(`pass grant Members --to ${holderAddress} --self --yes`)
  const { challenge, link } = gate.invite(origin)
  expect(await gate.check((await holder.json(`pass present ${link} --yes`)).presentation)).toBe(challenge)
  expect(await issuer.json('pass revoke Members --dry-run')).toMatchObject({ granted: 2 })
  expect((await holder.json('pass list')).passes).toMatchObject([{ name: 'Members', revoked: false }])
  await issuer.json('pass revoke Members --yes')
  expect((await holder.run(`pass list --issuer ${issuer.address}`)).stdout).toMatch(/Members.* 2 +revoked/)
})

test('a payment request is paid as it asks, and not otherwise', async () => {
  await issuer.json('commit 5 gUSDC --yes')
  const [{ link }, { link: open }] = [await holder.json('request 2 gUSDC'), await holder.json('request')]
  expect(await issuer.refusal(`pay 3 gUSDC --request ${link} --yes`)).toContain('is for 2 gUSDC')
  expect(await issuer.refusal(`pay --request ${open} --yes`)).toContain('give an amount and a token')
  await issuer.json(`pay --request ${link} --reference INV-1 --yes`)
  expect((await holder.json('history')).history).toMatchObject([{ amount: '2000000', reference: 'INV-1' }])
})
