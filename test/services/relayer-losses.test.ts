// Requests that would cost the relayer more than they pay.
import { numberToHex, parseGwei } from 'viem'
import { afterEach, expect, test, vi } from 'vitest'
import { encodePrivateAddress } from '../../src/protocol/address.ts'
import { wordHex } from '../../src/protocol/bytes.ts'
import { receiptOf } from '../../src/sdk/chain/follow.ts'
import { NATIVE } from '../../src/sdk/config/deployment.ts'
import { spendData } from '../../src/sdk/operations/spend.ts'
import { openRelayer } from '../../src/sdk/service/relayer.ts'
import { faultyProxy } from '../support/faulty-proxy.ts'
import { planCommit } from '../support/plans.ts'
import { accepted, NOTE, proved, reaches, relayerFactory, spendableNotes } from '../support/relayer.ts'
import { createWorld, newAddress } from '../support/world.ts'

const world = await createWorld()
const { chain, connection, deployment, usdc } = world
const newRelayer = await relayerFactory()
const node = await faultyProxy(`${world.url}/rpc`)
const wallet = await world.newWallet()
const payee = encodePrivateAddress((await world.newUser()).session.keys)
const notes = (count) => spendableNotes(connection, wallet.mined, count)
const sdkOf = ({ url }) => openRelayer(connection.network, url)

async function contractWith(bytecode) {
  const address = newAddress()
  await chain.setCode({ address, bytecode })
  return address
}
/** Code that reads memory at `offset`: about 340,000 gas at 400,000, and 1,000,000 at 700,000. */
const burn = (offset) => `62${numberToHex(offset, { size: 3 }).slice(2)}5100`

const skipSeconds = (seconds) =>
  vi.useFakeTimers({ toFake: ['Date'], shouldAdvanceTime: true, now: Date.now() + 1000 * seconds })

/** Has the recipient run `bytecode` when the spend is mined, and gives it back its own code afterwards. */
async function mineAgainst(relayer, submission, bytecode = '0xfe') {
  const { recipient: address } = submission.spend
  const before = (await chain.getCode({ address })) ?? '0x'
  await chain.setAutomine(false)
  const hash = await accepted(relayer, submission)
  await chain.setCode({ address, bytecode })
  await chain.mine({ blocks: 1 })
  await chain.setCode({ address, bytecode: before })
  await chain.setAutomine(true)
  await reaches(relayer, hash, { status: expect.not.stringMatching('pending') })
  return relayer.status(hash)
}
const lands = async (relayer, submission) =>
  reaches(relayer, await accepted(relayer, submission), { status: 'confirmed' })
const refusalOf = async (relayer, submission) => (await relayer.submit(submission)).body.details

afterEach(async () => {
  vi.useRealTimers()
  await chain.setAutomine(true)
  await chain.mine({ blocks: 1 })
})

test('a gas-heavy recipient is refused at the quoted fee, not as a changed fee, and admitted at one that covers it', async () => {
  const relayer = await newRelayer(world)
  const [prove] = await notes()
  const recipient = await contractWith(`0x${burn(700_000)}`)
  const { fee } = await sdkOf(relayer).quote(NATIVE)
  await expect(sdkOf(relayer).submit(await prove(relayer.address, { recipient, fee }))).rejects.toMatchObject({
    code: 'INVALID_PARAMS',
    retryable: false,
    message: expect.stringContaining('more gas than the relayer’s fee covers'),
    cause: { details: { reason: 'GAS_NOT_COVERED' } },
  })
  await lands(relayer, await prove(relayer.address, { recipient, fee: 2n * fee }))
})

test.each([10, 11, 24])(
  'the quote pays for a payment into the two dearest positions of a tree of depth %i',
  async (depth) => {
    const relayer = await newRelayer(world, { FEE_RATES: 'gUSDC=1000' })
    const { session } = await world.newUser(900_000_000n)
    // The tree's size and depth are its first two slots. A client cannot sync with such a tree, so it proves in between.
    async function inGrownTree(work) {
      const id = await chain.snapshot()
      const address = deployment.contractAddresses.COMMITMENT_TREE_ADDRESS
      for (const [index, value] of [2 ** depth - 2, depth].entries())
        await chain.setStorageAt({ address, index, value: wordHex(BigInt(value)) })
      return work().finally(() => chain.revert({ id }))
    }
    const gasPrice = await chain.getGasPrice()
    const quote = await inGrownTree(() => sdkOf(relayer).quote(usdc))
    const submission = await proved(session, { kind: 'pay', token: usdc, amount: 5n, to: payee, quote })
    const { status, gasUsed } = await inGrownTree(async () => receiptOf(chain, await accepted(relayer, submission)))
    expect([status, gasUsed > 40_000 * depth]).toEqual(['success', true])
    // At 1,000 gUSDC a coin, one base unit is worth a gwei.
    expect(quote.fee * parseGwei('1')).toBeGreaterThanOrEqual(gasUsed * gasPrice)
  },
)

test('a note that reverts twice must wait, for twice as long each time, and other notes do not', async () => {
  const relayer = await newRelayer(world, { BACK_OFF_SECONDS: '100' })
  const [tricky, honest] = await Promise.all((await notes(2)).map((prove) => prove(relayer.address)))
  for (const _ of [1, 2])
    expect(await mineAgainst(relayer, tricky)).toMatchObject({ status: 'failed', reason: 'Reverted' })
  await expect(sdkOf(relayer).submit(tricky)).rejects.toThrow('has paused transfers like this one')
  await lands(relayer, honest)

  skipSeconds(101)
  await mineAgainst(relayer, tricky)
  const { reason, retryAfter } = await refusalOf(relayer, tricky)
  expect([reason, retryAfter > 100]).toEqual(['BACKING_OFF', true])
})

test.each([
  ['reverts', '0xfe', 'failed'],
  ['burns more gas than the fee covers', `0x${burn(565_000)}`, 'confirmed'],
])('a recipient that %s once mined is refused for every note, also after a restart', async (_, bytecode, status) => {
  const first = await newRelayer(world)
  const [other] = await notes()
  const recipient = await contractWith(`0x${burn(420_000)}`)
  // A reveal with change, whose gas limit leaves room for a dearer position in the tree.
  const { session, run } = await world.newUser()
  await run(planCommit(session, NATIVE, NOTE))
  const reveal = { kind: 'reveal', token: NATIVE, amount: 1n, to: recipient, quote: await sdkOf(first).quote(NATIVE) }
  expect(await mineAgainst(first, await proved(session, reveal), bytecode)).toMatchObject({ status })
  await first.stop()
  const relayer = await newRelayer(world, { RELAYER_PRIVATE_KEY: first.key })
  expect(await refusalOf(relayer, await other(relayer.address, { recipient }))).toMatchObject({ reason: 'BACKING_OFF' })
  await lands(relayer, await other(relayer.address, { recipient: await contractWith('0x00') }))
})

test('an owner who spends the note first does not shut others out of that recipient', async () => {
  const relayer = await newRelayer(world, {}, [node.url])
  const [raced, honest] = await notes(2)
  const recipient = await contractWith('0x00')
  const [submission, own] = [await raced(relayer.address, { recipient }), await raced(newAddress())]
  await chain.setAutomine(false)
  const hash = await accepted(relayer, submission)
  const price = { maxFeePerGas: parseGwei('50'), maxPriorityFeePerGas: parseGwei('50') }
  await wallet.sendTransaction({ to: connection.network.vault, data: spendData(own), gas: 600_000n, ...price })
  // For two rounds, the node's nonces and receipts run ahead of its head.
  const head = await chain.request({ method: 'eth_getBlockByNumber', params: ['latest', false] })
  let receiptsGiven = 0
  node.fault = async (call, forward) => {
    if (receiptsGiven >= 2) return forward(call)
    if (call.method === 'eth_getBlockByNumber' && call.params[0] === 'latest') return { result: head }
    if (call.method === 'eth_getTransactionCount') return forward({ ...call, params: [call.params[0], 'latest'] })
    const reply = await forward(call)
    if (call.method === 'eth_getTransactionReceipt' && reply.result) receiptsGiven++
    return reply
  }
  await chain.mine({ blocks: 1 })
  await chain.setAutomine(true)
  await reaches(relayer, hash, { status: 'failed', reason: 'NullifierAlreadySpent' })
  await lands(relayer, await honest(relayer.address, { recipient }))
})

test('new notes and contracts share one budget, which spares plain spends and contracts with a good record', async () => {
  const relayer = await newRelayer(world, { MAX_LOST_GAS: '1000000' })
  const proves = await notes(9)
  const to = async (recipient) =>
    proves.pop()(relayer.address, { recipient: recipient ?? (await contractWith('0x00')) })
  const known = await contractWith('0x00')
  await lands(relayer, await to(known))

  // Requests that race are counted before any of them is mined.
  const racing = [await to(), await to(), await to()]
  await chain.setAutomine(false)
  const replies = await Promise.all(racing.map(relayer.submit))
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 200, 503])
  for (const { spend } of racing) await chain.setCode({ address: spend.recipient, bytecode: '0xfe' })
  await chain.mine({ blocks: 1 })
  await chain.setAutomine(true)
  for (const { body } of replies) if (body.txHash) await reaches(relayer, body.txHash, { status: 'failed' })

  const newcomer = await to()
  expect(await refusalOf(relayer, newcomer)).toEqual({ reason: 'BACKING_OFF' })
  expect((await relayer.get('/api/health')).chains[0].problems).toContain('LOSS_LIMIT')
  await lands(relayer, await to(newAddress()))
  await lands(relayer, await to(known))
  // A good record is no licence: after its own wait is over, a contract that failed needs room in the budget.
  await mineAgainst(relayer, await to(known))
  skipSeconds(601)
  expect(await refusalOf(relayer, await to(known))).toEqual({ reason: 'BACKING_OFF' })
  skipSeconds(24 * 3600)
  expect((await relayer.get('/api/health')).chains[0]).toMatchObject({ lostGas: 0 })
})
