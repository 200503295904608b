// The commands for the bridge, wrapping and minting.
import { readdirSync, writeFileSync } from 'node:fs'
import { getAddress } from 'viem'
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts'
import { expect, test } from 'vitest'
import { generatePhrase } from '../src/index.ts'
import { deployErc20, forgetfulRelayer, remoteBalances } from './support/bridge.ts'
import { cliWith } from './support/cli.ts'
import { createWorld, newAddress, tempFolder } from './support/world.ts'

const world = await createWorld({}, { bridge: true })
const { url, chain, courier, newWallet, held } = world
const [heldAbroad, forgetful] = [remoteBalances(world), await forgetfulRelayer(world)]
const [home, key] = [tempFolder(), generatePrivateKey()]
const address = privateKeyToAddress(key)
await fetch(`${url}/faucet`, { method: 'POST', body: JSON.stringify({ address }) })
const { json, refusal, crashAt } = cliWith({
  GHOSTLIGHT_HOME: home,
  GHOSTLIGHT_DEPLOYMENT: url,
  GHOSTLIGHT_PHRASE: generatePhrase(),
  GHOSTLIGHT_PRIVATE_KEY: key,
})
const M = 1_000_000n

test('bridge out --public is sent once across a kill at each stage, and --no-wait ends before delivery', async () => {
  const to = newAddress()
  const out = `bridge out 2 gUSDC --public --to ${to} --yes`
  expect(await json('bridge out max gUSDC --public --dry-run')).toMatchObject({
    amount: '1000000000',
    to: address,
    paidWith: { symbol: 'gUSDC' },
    arrivesAs: { symbol: 'USDC' },
  })
  await courier.stop()
  for (const stage of [/Giving the approval/, /Sending the transaction/, /Waiting for the network/, /or not you wait/])
    await crashAt(stage, out)
  const sent = await json(`${out} --no-wait`)
  expect(sent).toMatchObject({ resumed: true, stage: 'sent', from: address, to, bridgeFee: '1000000000000000' })
  expect([await held(address), await heldAbroad(to)]).toEqual([998n * M, 0n])
  courier.start()
  const next = await json(`${out} --key rent`)
  expect([next.resumed, next.stage, next.messageId === sent.messageId]).toEqual([false, 'delivered', false])
  expect(await json(`${out} --key rent`)).toEqual({ ...next, resumed: true })
  expect(await refusal('bridge in 2 gUSDC --key rent --yes')).toContain('--key')
  await expect.poll(() => heldAbroad(to), { timeout: 30_000 }).toBe(4n * M)
})

test('a killed mint is made once, a damaged record has a way on, and the issuer opens a route', async () => {
  const { address: token } = await json('token deploy --name Club --symbol CLUB --decimals 0 --enable --yes')
  const mint = `token mint 5 ${token} --yes`
  await chain.setAutomine(false)
  await crashAt(/Waiting for the network/, mint)
  await chain.setAutomine(true)
  await chain.mine({ blocks: 1 })
  expect(await json(mint)).toMatchObject({ resumed: true, amount: '5', to: address })
  expect(await held(address, token)).toBe(5n)

  const record = readdirSync(home, { recursive: true }).find((name) => name.endsWith(`transfers-v1/${address}`))
  writeFileSync(`${home}/${record}`, '')
  expect(await refusal(mint)).toContain('--discard-damaged')
  await json(`${mint} --discard-damaged`)
  expect(await held(address, token)).toBe(10n)

  expect(await json(`bridge open ${token} --dry-run`)).toMatchObject({ steps: ['mirror', 'open'] })
  const route = await json(`bridge open ${token} --yes`)
  expect((await json('bridge routes')).routes).toContainEqual(route)
})

test('money that was revealed but not bridged is listed and sent on', async () => {
  const to = newAddress()
  await json('commit 30 gUSDC --yes')
  expect(await refusal(`bridge out 20 gUSDC --to ${to} --relayer ${forgetful} --yes`)).toContain('ghostlight send-on')
  const [{ forwarder, amount }] = (await json('waiting')).waiting
  expect(amount).toBe('20000000')
  await courier.stop()
  const { message } = await json(`send-on ${forwarder} --action bridge --to ${to} --from-wallet --no-wait --yes`)
  expect(message.stage).toBe('sent')
  expect(await json(`bridge out 20 gUSDC --to ${to} --no-wait --yes`)).toMatchObject({
    resumed: true,
    messages: [message],
  })
  courier.start()
  await expect.poll(() => heldAbroad(to), { timeout: 30_000 }).toBe(20n * M)
})

test('an ERC-20 gets a wrapper, and is wrapped and unwrapped', async () => {
  const erc20 = getAddress(await deployErc20(await newWallet(), 100n * M, address))
  expect(await refusal(`wrap 1 ${erc20} --yes`)).toContain('wrapper create')
  expect((await json(`wrapper find ${erc20}`)).wrapper).toBe(null)
  const { wrapper } = await json(`wrapper create ${erc20} --yes`)
  expect((await json('wrapper list')).wrappers).toContainEqual(wrapper)
  expect(await json(`wrap max ${erc20} --yes`)).toMatchObject({ kind: 'commit', amount: '100000000' })
  const to = newAddress()
  await json(`unwrap 30 ${erc20} --to ${to} --from-wallet --yes`)
  await json(`reveal 8 ${wrapper.token.address} --to ${address} --from-wallet --yes`)
  await json(`unwrap max ${wrapper.token.address} --public --yes`)
  expect([await held(to, erc20), await held(address, erc20)]).toEqual([30n * M, 8n * M])
})
