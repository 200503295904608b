import { parseEther, parseGwei } from 'viem'
import { afterEach, expect, onTestFinished, test } from 'vitest'
import { startAnvil } from '../../src/devnet/anvil.ts'
import { deployDevnet } from '../../src/devnet/genesis.ts'
import { createOperator } from '../../src/devnet/operator.ts'
import { connect } from '../../src/sdk/chain/connection.ts'
import { receiptOf } from '../../src/sdk/chain/follow.ts'
import { spendData } from '../../src/sdk/operations/spend.ts'
import { faultyProxy } from '../support/faulty-proxy.ts'
import { accepted, eventually, FEE, NOTE, reaches, relayerFactory, spendableNotes } from '../support/relayer.ts'
import { createWorld, newAddress } from '../support/world.ts'

const world = await createWorld()
const { chain, connection } = world
const newRelayer = await relayerFactory()
const proxy = await faultyProxy(`${world.url}/rpc`)
const wallet = await world.newWallet()
const notes = (count) => spendableNotes(connection, wallet.mined, count)
const paid = ({ spend }) => chain.getBalance({ address: spend.recipient })
afterEach(async () => {
  await chain.setAutomine(true)
  await chain.mine({ blocks: 1 })
})

test('racing requests for one note make one job; another spend of it is refused', async () => {
  const relayer = await newRelayer(world)
  const [prove] = await notes()
  const spend = await prove(relayer.address)
  const reproved = await prove(relayer.address, { recipient: spend.spend.recipient, seconds: 900 })
  const elsewhere = await prove(relayer.address)
  await chain.setAutomine(false)
  const hashes = await Promise.all(
    Array.from({ length: 20 }, (_, index) => accepted(relayer, index % 2 ? spend : reproved)),
  )
  expect(new Set(hashes).size).toBe(1)
  expect(await relayer.submit(elsewhere)).toMatchObject({ status: 400, body: { details: { reason: 'NOTE_BUSY' } } })
  expect((await relayer.status(hashes[0])).status).toBe('pending')
  await chain.mine({ blocks: 1 })
  await reaches(relayer, hashes[0], { status: 'confirmed', txHash: hashes[0] })
  expect(await accepted(relayer, spend)).toBe(hashes[0])
  expect([await paid(spend), await chain.getTransactionCount(relayer)]).toEqual([NOTE - FEE, 1])
})

test('a stuck transaction gets a higher price, within a bound, and its status follows', async () => {
  const relayer = await newRelayer(world, { BUMP_AFTER_SECONDS: '1' })
  const spend = await (await notes())[0](relayer.address)
  await chain.setAutomine(false)
  const hash = await accepted(relayer, spend)
  await chain.setNextBlockBaseFeePerGas({ baseFeePerGas: parseGwei('60') })
  await chain.mine({ blocks: 1 })
  expect(await paid(spend)).toBe(0n)
  const price = async () =>
    chain.getTransaction({ hash: (await relayer.status(hash)).txHash }).then(
      ({ maxFeePerGas }) => maxFeePerGas,
      () => 0n,
    )
  await eventually(price).toBeGreaterThan(parseGwei('60'))
  await chain.mine({ blocks: 1 })
  await reaches(relayer, hash, { status: 'confirmed' })
  const { txHash } = await relayer.status(hash)
  expect(txHash).not.toBe(hash)
  expect([(await receiptOf(chain, txHash)).status, await paid(spend)]).toEqual(['success', NOTE - FEE])
  expect(await accepted(relayer, spend)).toBe(hash)
  await chain.setNextBlockBaseFeePerGas({ baseFeePerGas: 1000n })
})

test('an expired job frees its nullifier, and its nonce is filled so that the next one lands', async () => {
  const relayer = await newRelayer(world, {}, [proxy.url])
  const [first, second] = await notes(2)
  const [short, long] = [await first(relayer.address, { seconds: 100 }), await second(relayer.address)]
  const lost = spendData(short).slice(10, 200)
  proxy.fault = (call, forward) =>
    call.method === 'eth_sendRawTransaction' && call.params[0].includes(lost)
      ? { result: `0x${'0'.repeat(64)}` }
      : forward(call)
  const hashes = [await accepted(relayer, short), await accepted(relayer, long)]
  expect(await paid(long)).toBe(0n)
  await chain.increaseTime({ seconds: 200 })
  await chain.mine({ blocks: 1 })
  await reaches(relayer, hashes[0], { status: 'failed', reason: 'DeadlinePassed' })
  await reaches(relayer, hashes[1], { status: 'confirmed' })

  const retry = await first(relayer.address, { recipient: short.spend.recipient })
  await reaches(relayer, await accepted(relayer, retry), { status: 'confirmed' })
  expect([await paid(retry), await chain.getTransactionCount(relayer)]).toEqual([NOTE - FEE, 3])
})

test('a job that reverts on chain fails, and the same request can be tried again', async () => {
  const relayer = await newRelayer(world)
  const spend = await (await notes())[0](relayer.address)
  const { recipient } = spend.spend
  await chain.setAutomine(false)
  const hash = await accepted(relayer, spend)
  await chain.setCode({ address: recipient, bytecode: '0x60006000fd' })
  await chain.mine({ blocks: 1 })
  await reaches(relayer, hash, { status: 'failed', reason: 'Reverted' })
  await chain.setCode({ address: recipient, bytecode: '0x' })
  await chain.setAutomine(true)
  const again = await accepted(relayer, spend)
  expect(again).not.toBe(hash)
  await reaches(relayer, again, { status: 'confirmed' })
})

test('a reorg: a spend is sent again, and one whose commit is gone fails without costing its gas', async () => {
  const relayer = await newRelayer(world, { BUMP_AFTER_SECONDS: '1' })
  const kept = await (await notes())[0](relayer.address)
  const fork = await chain.snapshot()
  const orphan = await (await notes())[0](relayer.address)
  const hashes = [await accepted(relayer, orphan), await accepted(relayer, kept)]
  for (const hash of hashes) await reaches(relayer, hash, { status: 'confirmed' })
  await chain.setAutomine(false)
  await chain.revert({ id: fork })
  await chain.mine({ blocks: 5 })
  await reaches(relayer, hashes[0], { status: 'failed', reason: 'UnknownRoot' })
  await reaches(relayer, hashes[1], { status: 'pending' })
  await eventually(() => relayer.logs.join()).toContain('filling a nonce')
  await eventually(() => chain.mine({ blocks: 1 }).then(() => paid(kept))).toBe(NOTE - FEE)
  await reaches(relayer, hashes[1], { status: 'confirmed' })
  expect([await paid(orphan), await chain.getTransactionCount(relayer)]).toEqual([0n, 2])
})

test('someone else’s use of the key leaves no gap, whether it is mined or dropped', async () => {
  const relayer = await newRelayer(world, { BUMP_AFTER_SECONDS: '1', FEE_GAS: '0' })
  const [first, second] = await Promise.all((await notes(2)).map((prove) => prove(relayer.address)))
  const withdraw = async (nonce) => {
    const fees = { maxFeePerGas: parseGwei('900'), maxPriorityFeePerGas: parseGwei('900') }
    const transaction = { chainId: 5446, to: newAddress(), value: parseEther('1'), gas: 21_000n, nonce, ...fees }
    return chain.sendRawTransaction({ serializedTransaction: await relayer.account.signTransaction(transaction) })
  }
  await chain.setAutomine(false)
  const dropped = await withdraw(0)
  const hash = await accepted(relayer, first)
  await chain.dropTransaction({ hash: dropped })
  await eventually(() => chain.mine({ blocks: 1 }).then(() => paid(first))).toBe(NOTE - FEE)
  await reaches(relayer, hash, { status: 'confirmed' })

  const displaced = await accepted(relayer, second)
  await withdraw(2)
  await chain.mine({ blocks: 1 })
  await reaches(relayer, displaced, { status: 'failed', reason: 'NonceTaken' })
  await chain.setAutomine(true)
  await reaches(relayer, await accepted(relayer, second), { status: 'confirmed' })
})

test('on a chain without EIP-1559 it sends, and raises, legacy transactions', async () => {
  const anvil = await startAnvil(['--hardfork', 'berlin', '--gas-price', '1000000000'])
  onTestFinished(anvil.stop)
  // Anvil fills in EIP-1559 fees even here.
  async function legacyOperator(...settings) {
    const made = await createOperator(...settings)
    const { sendTransaction } = made.wallet
    made.wallet.sendTransaction = (call) => sendTransaction({ ...call, type: 'legacy', gasPrice: parseGwei('1') })
    return made
  }
  const operator = await legacyOperator(anvil)
  const deployment = await deployDevnet(anvil, operator, legacyOperator)
  const relayer = await newRelayer({ deployment, chain: anvil.client }, { BUMP_AFTER_SECONDS: '1' })
  const spend = await (await spendableNotes(await connect(deployment), operator.transact))[0](relayer.address)
  await anvil.client.setAutomine(false)
  const hash = await accepted(relayer, spend)
  const replacement = async () =>
    anvil.client.getTransaction({ hash: (await relayer.status(hash)).txHash }).catch(() => ({}))
  await eventually(async () => (await replacement()).gasPrice ?? 0n).toBeGreaterThan(parseGwei('1'))
  await anvil.client.mine({ blocks: 1 })
  await reaches(relayer, hash, { status: 'confirmed' })
  expect([(await replacement()).type, (await anvil.client.getBlock()).baseFeePerGas]).toEqual(['legacy', null])
})
