import { encodeFunctionData, parseAbi } from 'viem'
import { expect, test } from 'vitest'
import { createGhostlight, generatePhrase, memoryStore } from '../src/index.ts'
import { createWorld, failure, newAddress } from './support/world.ts'

const { url, deployment, chain, newWallet, held } = await createWorld({ FEE_GAS: '0' })
const open = () => createGhostlight({ deployment: url, storage: memoryStore() })
const ghostlight = await open()
const wallet = await newWallet()
const issuer = wallet.account.address
const [token, ONE] = ['gUSDC', 1_000_000n]
const newAccount = () => ghostlight.openAccount(generatePhrase())
const { art, badges } = deployment.devnet.demoItems
const abi = parseAbi([
  'function mint(address)',
  'function mint(address, uint256, uint256)',
  'function ownerOf(uint256) view returns (address)',
  'function balanceOf(address, uint256) view returns (uint256)',
])
const mint = (to, ...args) => wallet.mined({ to, data: encodeFunctionData({ abi, functionName: 'mint', args }) })

test('an item goes to a private address once, and its holder reveals it', async () => {
  const [sender, holder, to] = [await newAccount(), await newAccount(), newAddress()]
  const tokenId = BigInt((await mint(art, issuer)).logs[0].topics[3])
  const request = { wallet, collection: art, tokenId, holder: holder.address, idempotencyKey: 'art' }
  expect((await sender.items.planCommit(request)).warnings).toEqual([expect.stringContaining('unique item')])
  const { transactions } = await sender.items.commit(request)
  expect(await sender.items.commit(request)).toMatchObject({ resumed: true, transactions })
  await expect(sender.items.commit({ ...request, holder: 'link' })).rejects.toMatchObject({ reason: 'KEY_REUSED' })
  expect(await failure(sender.items.commit({ ...request, idempotencyKey: 'again' }))).toBe('INSUFFICIENT_BALANCE')

  const [item] = await holder.items.list()
  expect(item).toMatchObject({ standard: 721, collection: art, tokenId, amount: 1n, anonymitySet: 1 })
  expect(await failure(holder.tickets.use({ wallet, note: item.id, to }))).toBe('NOTE_UNAVAILABLE')
  expect(await failure(holder.items.reveal({ note: item.id, to }))).toBe('WALLET_DISCONNECTED')
  await holder.items.reveal({ wallet, note: item.id, to })
  expect(await chain.readContract({ abi, address: art, functionName: 'ownerOf', args: [tokenId] })).toBe(to)
  expect(await holder.items.list()).toEqual([])
})

test('an item behind a link is revealed with no account', async () => {
  const [sender, to] = [await newAccount(), newAddress()]
  await mint(badges, issuer, 7n, 3n)
  const { links } = await sender.items.commit({ wallet, collection: badges, tokenId: 7n, amount: 2n, holder: 'link' })
  expect((await sender.items.links()).map(({ link }) => link)).toEqual(links)
  const opened = await (await open()).openLink(links[0])
  expect(opened).toMatchObject({ kind: 'item', amount: 1n, item: { standard: 1155, tokenId: 7n, amount: 2n } })
  await opened.reveal({ wallet, to })
  expect(await chain.readContract({ abi, address: badges, functionName: 'balanceOf', args: [to, 7n] })).toBe(2n)
  expect(await sender.items.links()).toEqual([])
  expect(await failure(opened.reveal({ wallet, to: newAddress() }))).toBe('NOTE_UNAVAILABLE')
})

test('an interrupted issue of tickets is unfinished, goes on, and a door sees who was admitted', async () => {
  const [account, guest, name] = [await newAccount(), newAddress(), 'Opening night']
  const request = { wallet, name, holders: ['self', 'link', 'link'] }
  async function interrupt(asked) {
    const aborting = new AbortController()
    const options = { signal: aborting.signal, onProgress: ({ step }) => step === 1 && aborting.abort() }
    expect(await failure(account.tickets.issue(asked, options))).toBe('CANCELLED')
    return account.unfinished()
  }
  const [abandoned] = await interrupt({ wallet, name: 'Mistake', holders: ['link', 'link'] })
  await account.giveUp(abandoned.id)
  expect(await interrupt(request)).toMatchObject([
    { kind: 'commit', amount: 3n, delivered: 1n, ticket: { issuer, name } },
  ])
  const { links, resumed } = await account.tickets.issue(request)
  expect([links.length, resumed, await account.unfinished()]).toEqual([2, true, []])

  const [ticket] = await account.tickets.list()
  expect(ticket).toMatchObject({ issuer, name, number: 1, anonymitySet: 3 })
  expect(await ghostlight.tickets.admissions({ issuer, name, guest })).toBe(0)
  const entry = { wallet, to: guest, idempotencyKey: 'entry' }
  await account.tickets.use({ ...entry, note: ticket.id })
  await account.tickets.issue({ wallet, name: 'Second night', holders: ['self'] })
  const [second] = await account.tickets.list()
  await expect(account.tickets.use({ ...entry, note: second.id })).rejects.toMatchObject({ reason: 'KEY_REUSED' })
  await (await ghostlight.openLink(links[1])).reveal({ wallet, to: guest })
  expect(await ghostlight.tickets.admissions({ issuer, name, guest })).toBe(2)
  expect(await ghostlight.tickets.admissions({ issuer: newAddress(), name, guest })).toBe(0)
  expect(await ghostlight.tickets.issuedBy(issuer)).toContainEqual({
    issuer,
    name,
    issued: 3,
    admitted: [guest, guest],
  })
  expect((await account.tickets.links()).filter((one) => one.name === name)).toMatchObject([
    { link: links[0], number: 2 },
  ])
  expect([second.number, (await ghostlight.openLink(links[1])).ticket.number]).toEqual([1, 3])
  expect((await account.tickets.exportCsv({ name })).split('\r\n').slice(1, -1)).toEqual([
    `"1","${name}","${issuer}","${account.address}","used",""`,
    `"2","${name}","${issuer}","link","unused","${links[0]}"`,
    `"3","${name}","${issuer}","link","used",""`,
  ])
  expect(await failure(account.tickets.exportCsv({ name: 'opening night' }))).toBe('INVALID_INPUT')
})

test('a pass opens its gate once for each invitation, until it is revoked', async () => {
  const [granter, holder, name, origin] = [await newAccount(), await newAccount(), 'Members', 'https://club.example']
  expect(await failure(granter.passes.grant({ wallet, name, holders: ['link'] }))).toBe('INVALID_INPUT')
  await granter.passes.grant({ wallet, name, holders: [holder.address] })
  expect(await holder.passes.list()).toEqual([{ issuer, name, granted: 1, revoked: false }])

  const gate = ghostlight.passGate({ origin, issuer, name })
  const { challenge, link } = gate.invite(`${origin}/members`)
  expect(await failure(granter.passes.present({ link }))).toBe('NOTE_UNAVAILABLE')
  expect(await holder.passes.planPresent({ link })).toMatchObject({ site: origin, warnings: [expect.any(String)] })
  const { presentation, url: back } = await holder.passes.present({ link })
  expect(back).toBe(`${origin}/members#showing=${encodeURIComponent(presentation)}`)
  expect(await gate.check(presentation)).toBe(challenge)
  expect(await failure(gate.check(presentation))).toBe('ACCESS_DENIED')

  expect(await failure(ghostlight.passes.revoke({ wallet, name: 'members' }))).toBe('INVALID_INPUT')
  await ghostlight.passes.revoke({ wallet, name })
  expect(await ghostlight.passes.issuedBy(issuer)).toEqual([{ issuer, name, granted: 1, revoked: true }])
  expect(await failure(holder.passes.present({ link }))).toBe('ACCESS_DENIED')
  expect(await failure(granter.passes.grant({ wallet, name, holders: ['self'] }))).toBe('ACCESS_DENIED')
})

test('a payment request reads back as it was made', async () => {
  const account = await newAccount()
  const read = async (request) => ghostlight.readPaymentRequest(await account.requestPayment(request))
  expect(await read()).toEqual({ to: account.address })
  expect(await read({ token, amount: ONE })).toMatchObject({
    to: account.address,
    token: { symbol: token },
    amount: ONE,
  })
  expect(await failure(read({ amount: ONE }))).toBe('INVALID_INPUT')
})

test('a batch takes text or bytes, reports each row, and pays none twice from another device', async () => {
  const [phrase, payee, to] = [generatePhrase(), await newAccount(), newAddress()]
  const account = await ghostlight.openAccount(phrase)
  await account.commit({ wallet, token, amount: 5n * ONE })
  const request = { file: `address,amount\n${payee.address},1\n${to},2\n`, token, batch: 'January' }
  const plan = await account.planBatch(request)
  expect(plan).toMatchObject({
    totals: [{ rows: 2, amount: 3n * ONE }],
    warnings: [expect.stringMatching(/public: 3/)],
  })
  const lines = new Set()
  const rows = await plan.send({ onProgress: ({ line }) => lines.add(line) })
  expect([[...lines], rows.map(({ status }) => status)]).toEqual([
    [2, 3],
    ['paid', 'paid'],
  ])

  const elsewhere = await (await open()).openAccount(phrase)
  const again = await elsewhere.planBatch({ ...request, file: new TextEncoder().encode(request.file) })
  expect((await again.send()).map(({ status }) => status)).toEqual(['paid-before', 'paid-before'])
  expect([await held(to), (await payee.balances())[0].amount]).toEqual([2n * ONE, ONE])
  expect(await failure(account.planBatch({ ...request, maxFee: 1n }))).toBe('INVALID_INPUT')
})

test('any device finds the round that a list was last paid in, and an equal payment outside it', async () => {
  const [phrase, first, second] = [generatePhrase(), newAddress(), newAddress()]
  const device = async () => (await open()).openAccount(phrase)
  const account = await device()
  await account.commit({ wallet, token, amount: 9n * ONE })
  const list = { file: `name;address;amount\n=1+1;${first};1,250\nBo;${second};2`, token, decimalMark: ',' }
  expect(await account.readBatch({ file: list.file })).toMatchObject({
    lines: 2,
    questions: [{ about: 'decimalMark', example: '1,250' }, { about: 'defaultToken' }],
    faults: [],
  })
  expect((await account.readBatch(list)).rounds).toEqual({ next: 'default' })
  await (await account.planBatch(list)).send()
  await expect(account.planBatch({ ...list, decimalMark: '.' })).rejects.toThrow(/Line 2: .*another decimal mark/)
  expect((await (await device()).readBatch(list)).rounds).toMatchObject({
    last: { batch: 'default', paid: 2, unpaid: 0 },
    next: 'round 2',
  })

  const plan = await account.planBatch({ ...list, batch: 'round 2' })
  expect(plan.flagged.paidElsewhere).toEqual([2, 3])
  await expect(plan.send({ onRow: ({ line }) => line === 3 && Promise.reject(new Error('Enough')) })).rejects.toThrow()
  const [, paid, unpaid] = plan.report().split('\r\n')
  expect(paid).toMatch(`"round 2","2","'=1+1","${first}","public","1.25","1.25","0","gUSDC"`)
  expect([paid, unpaid]).toEqual([
    expect.stringContaining(`"paid","${plan.rows[0].transactions}"`),
    expect.stringContaining('"not paid"'),
  ])
  expect((await (await device()).readBatch(list)).rounds).toMatchObject({
    last: { batch: 'round 2', paid: 1, unpaid: 1 },
    next: 'round 3',
  })
  expect([await held(first), await held(second)]).toEqual([2_500_000n, 2n * ONE])
})
