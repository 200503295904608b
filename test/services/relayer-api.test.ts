import { parseEther, parseGwei } from 'viem'
import { expect, test, vi } from 'vitest'
import { wordHex } from '../../src/protocol/bytes.ts'
import { FIELD, hash2 } from '../../src/protocol/field.ts'
import { NATIVE } from '../../src/sdk/config/deployment.ts'
import { CommitmentTree } from '../../src/sdk/generated/abis.ts'
import { faultyProxy } from '../support/faulty-proxy.ts'
import { eventually, FEE, NOTE, relayerFactory, spendableNotes } from '../support/relayer.ts'
import { createWorld, newAddress } from '../support/world.ts'

const world = await createWorld()
const { chain, connection, deployment, usdc } = world
const newRelayer = await relayerFactory()
const proxy = await faultyProxy(`${world.url}/rpc`)
const wallet = await world.newWallet()
const newNote = async () => (await spendableNotes(connection, wallet.mined))[0]
const tree = { abi: CommitmentTree, address: deployment.contractAddresses.COMMITMENT_TREE_ADDRESS }

function expectInvalid({ status, body }, field, reason) {
  const details = { field, expected: expect.any(String), ...(reason && { reason }) }
  expect({ status, ...body }).toMatchObject({
    status: 400,
    error: true,
    code: 'INVALID_PARAMS',
    message: expect.any(String),
    details,
  })
}

test('a spend that fails a check gets a 400 that names it, and costs no gas', async () => {
  const relayer = await newRelayer(world, { MAX_GAS: '600000' })
  const prove = await newNote()
  const [refusing, greedy] = [newAddress(), newAddress()]
  await chain.setCode({ address: refusing, bytecode: '0x60006000fd' })
  // Touches memory at 400,000, which costs some 340,000 gas.
  await chain.setCode({ address: greedy, bytecode: '0x62061a805100' })
  for (const [terms, field, reason] of [
    [{ fee: 1n }, 'spend.fee', 'FEE_TOO_LOW'],
    [{ fee: NOTE + 1n }, 'spend.fee', 'FeeExceedsAmount'],
    [{ deadline: 0n }, 'spend.deadline'],
    [{ seconds: 55 }, 'spend.deadline'],
    [{ seconds: 3660 }, 'spend.deadline'],
    [{ relayer: newAddress() }, 'spend.relayer'],
    [{ gasDrop: parseEther('0.05') + 1n, fee: NOTE / 2n }, 'spend.gasDrop'],
    [{ gasDrop: FEE }, 'spend.fee', 'FEE_TOO_LOW'],
    [{ recipient: refusing }, 'spend.recipient', 'NativeTransferFailed'],
    [{ recipient: greedy }, 'spend', 'GAS_CAP'],
    [{ token: usdc }, 'spend.token'],
  ]) {
    expectInvalid(await relayer.submit(await prove(relayer.address, terms)), field, reason)
  }

  const good = await prove(relayer.address)
  const { proof, publicInputs, spend } = good
  for (const [changes, field, reason] of [
    [{ proof: { ...proof, a: proof.c } }, 'proof', 'InvalidProof'],
    [{ proof: { ...proof, a: [1n, 1n] } }, 'proof', 'InvalidProof'],
    [{ proof: { ...proof, b: [[1n]] } }, 'proof.b'],
    [{ spend: { ...spend, recipient: newAddress() } }, 'spend', 'ContextMismatch'],
    [{ spend: { ...spend, fee: 1e21 } }, 'spend.fee'],
    [{ spend: { ...spend, memos: ['0x', `0x${'00'.repeat(257)}`] } }, 'spend.memos.1'],
    [{ publicInputs: publicInputs.with(1, publicInputs[1] + FIELD) }, 'publicInputs.1'],
    [{ publicInputs: publicInputs.slice(1) }, 'publicInputs'],
    [{ spend: undefined }, 'spend'],
  ]) {
    expectInvalid(await relayer.submit({ ...good, ...changes }), field, reason)
  }
  expectInvalid(await relayer.call('/api/submit-reveal', { method: 'POST', body: '{"proof"' }), 'body')
  expect(await relayer.submit({ pad: 'x'.repeat(40_000) })).toMatchObject({
    status: 413,
    body: { code: 'PAYLOAD_TOO_LARGE' },
  })
  expect(await chain.getTransactionCount({ address: relayer.address, blockTag: 'pending' })).toBe(0)

  const inHex = JSON.stringify(
    { ...good, spend: { ...spend, deadline: Number(spend.deadline), recipient: spend.recipient.toLowerCase() } },
    (_, value) => (typeof value === 'bigint' ? `0x${value.toString(16)}` : value),
  )
  const { body } = await relayer.call('/api/submit-reveal', {
    method: 'POST',
    body: Buffer.from(`\ufeff${inHex}`, 'utf16le'),
  })
  await eventually(() => relayer.status(body.txHash)).toMatchObject({ status: 'confirmed' })
  expect(await relayer.get('/metrics')).toMatch(/^ghostlight_relayer_jobs\{status="confirmed"\} 1$/m)
  expect(relayer.logs.join()).toContain(body.txHash)
  expect(relayer.logs.join() + (await relayer.get('/metrics'))).not.toMatch(
    new RegExp(`127\\.0\\.0\\.1|${relayer.key.slice(2)}`),
  )
})

test('fees follow the operator’s rates, and a quote is honoured, across a restart, until it expires', async () => {
  let gasPrice = parseGwei('2')
  proxy.fault = (call, forward) =>
    call.method === 'eth_gasPrice' ? { result: `0x${gasPrice.toString(16)}` } : forward(call)
  const settings = { FEE_RATES: ` GUSDC = 2 500,5 ; ${deployment.tokenConfigs.gLABS.address.toLowerCase()}=0` }
  const first = await newRelayer(world, settings, [proxy.url])
  const fee = async (query) => (await first.get(`/api/fee?${query}`)).fee
  // 1,000,000 gas at 2 gwei is 0.002 coin, or 5.001 gUSDC, which rounds up to two digits.
  expect(await fee(`token=${usdc}`)).toBe('5100000')
  expect(await fee(`token=${usdc}&gasDrop=${parseEther('0.01')}`)).toBe('30105000')
  expect(await fee(`token=${deployment.tokenConfigs.gLABS.address}&gasDrop=`)).toBe('0')
  expectInvalid(await first.call(`/api/fee?token=${deployment.tokenConfigs.gWETH.address}`), 'token')
  expectInvalid(await first.call(`/api/fee?token=${usdc}&gasDrop=-1`), 'gasDrop')
  expect((await first.get('/api/info')).tokens.map(({ symbol, rate }) => `${symbol} ${rate}`)).toEqual([
    'GHOST 1',
    'gLABS 0',
    'gUSDC 2500.5',
  ])

  const quote = await first.get(`/api/fee?token=${deployment.contractAddresses.NATIVE_ASSET_HANDLER_ADDRESS}`)
  expect(quote).toEqual({ relayer: first.address, fee: String(parseEther('0.002')), expiresAt: expect.any(Number) })
  await first.stop()
  gasPrice *= 3n
  const second = await newRelayer(world, { RELAYER_PRIVATE_KEY: first.key }, [proxy.url])
  const spend = await (await newNote())(first.address, { fee: BigInt(quote.fee) })
  const clock = vi.spyOn(Date, 'now').mockReturnValue(1000 * (quote.expiresAt + 1))
  expectInvalid(await second.submit(spend), 'spend.fee', 'FEE_TOO_LOW')
  clock.mockReturnValue(1000 * quote.expiresAt)
  expect((await second.submit(spend)).status).toBe(200)
  clock.mockRestore()
})

test('health: low coin and a lagging index are degraded, and a dead node is unhealthy', async () => {
  proxy.fault = (call, forward) => forward(call)
  const relayer = await newRelayer(world, { MAX_LAG_SECONDS: '2' }, [proxy.url])
  const health = async () => {
    const { status, body } = await relayer.call('/api/health')
    return [status, body.status, ...body.chains[0].problems]
  }
  await eventually(health).toEqual([200, 'healthy'])
  await chain.setBalance({ address: relayer.address, value: 1000n })
  await eventually(health).toEqual([200, 'degraded', 'LOW_BALANCE'])
  const short = { status: 503, body: { code: 'SERVICE_UNAVAILABLE', details: { reason: 'LOW_BALANCE' } } }
  expect(await relayer.call(`/api/fee?token=${NATIVE}`)).toMatchObject(short)
  expect(await relayer.submit(await (await newNote())(relayer.address))).toMatchObject(short)
  await chain.setBalance({ address: relayer.address, value: parseEther('1') })

  const before = await relayer.get('/api/tree-status')
  proxy.fault = (call, forward) => (call.method === 'eth_getLogs' ? { result: [] } : forward(call))
  await newNote()
  await eventually(health).toEqual([200, 'degraded', 'INDEX_LAGGING'])
  expect(await relayer.get('/api/tree-status')).toEqual(before)
  proxy.fault = () => ({ status: 500 })
  expect((await health()).slice(0, 3)).toEqual([503, 'unhealthy', 'RPC_DOWN'])
  expect(await relayer.call(`/api/fee?token=${NATIVE}`)).toMatchObject({ status: 502, body: { code: 'BAD_GATEWAY' } })
  proxy.fault = (call, forward) => forward(call)
  await eventually(health).toEqual([200, 'healthy'])
})

test('every merkle proof climbs to the contract’s root, also right after a commit', async () => {
  const relayer = await newRelayer(world, { POLL_MILLISECONDS: '60000' })
  await newNote()
  const [root, size] = await Promise.all(
    ['getRoot', 'getTreeSize'].map((functionName) => chain.readContract({ ...tree, functionName })),
  )
  expect(await relayer.get('/api/tree-status')).toEqual({
    root,
    size: Number(size),
    latestBlock: Number(await chain.getBlockNumber()),
  })
  for (let leafIndex = 0; leafIndex < size; leafIndex++) {
    const proof = await relayer.get(`/api/merkle-proof?leafIndex=${leafIndex}`)
    const climb = (node, sibling, level) =>
      sibling === 0n ? node : (leafIndex >> level) & 1 ? hash2(sibling, node) : hash2(node, sibling)
    expect([
      proof.root,
      proof.siblings.length,
      wordHex(proof.siblings.map(BigInt).reduce(climb, BigInt(proof.leaf))),
    ]).toEqual([root, 24, root])
  }
  expect(await relayer.call(`/api/merkle-proof?leafIndex=${size}`)).toMatchObject({
    status: 404,
    body: { code: 'NOT_FOUND' },
  })
  for (const bad of ['', '-1', '1.5', 'x', 2 ** 24])
    expectInvalid(await relayer.call(`/api/merkle-proof?leafIndex=${bad}`), 'leafIndex')
})

test('the indexer filters and pages, and a reorg takes events and cursors back', async () => {
  const relayer = await newRelayer(world)
  const fork = await chain.snapshot()
  const user = await world.newUser(70n, 80n)
  const { address } = user.wallet.account
  await user.run(user.plan('reveal', 5n, address))
  async function all(query) {
    const events = []
    for (let cursor = ''; cursor !== null; ) {
      const page = await relayer.get(`/api/indexer?limit=2&${query}&cursor=${cursor}`)
      events.push(...page.events)
      cursor = page.nextCursor
    }
    return events
  }
  const mine = await all(`address=${address.toLowerCase()}`)
  expect(mine).toMatchObject([
    { type: 'commit', amount: '70', sender: address, token: usdc },
    { type: 'commit', amount: '80' },
    { type: 'reveal', amount: '5', recipient: address, fee: '0' },
  ])
  const everything = (await relayer.get('/api/indexer')).events
  expect(await all('')).toEqual(everything)
  expect(await all(`token=${usdc}`)).toEqual(everything.filter(({ token }) => token === usdc))
  expect(await all(`token=${NATIVE}&address=${address}`)).toEqual([])
  expect(await all(`fromBlock=${mine[0].blockNumber}&toBlock=0x${mine[1].blockNumber.toString(16)}`)).toEqual(
    mine.slice(0, 2),
  )
  for (const [query, field] of [
    ['limit=1001', 'limit'],
    ['cursor=1', 'cursor'],
    ['fromBlock=9&toBlock=8', 'toBlock'],
    ["address='or'1", 'address'],
  ])
    expectInvalid(await relayer.call(`/api/indexer?${query}`), field)

  const { nextCursor } = await relayer.get(`/api/indexer?limit=2&address=${address}`)
  await chain.revert({ id: fork })
  await chain.mine({ blocks: 1 })
  await eventually(() => all('')).toEqual(everything.slice(0, -3))
  expectInvalid(await relayer.call(`/api/indexer?cursor=${nextCursor}`), 'cursor')
})

test('by default 100 requests and 10 submissions a minute; a first sync still fits, and forwarded headers do not help', async () => {
  const relayer = await newRelayer(world, { RATE_LIMIT: '', SUBMIT_RATE_LIMIT: '' })
  const { chunks } = await relayer.get('/api/snapshot')
  const statuses = async (count, ask) =>
    (await Promise.all(Array.from({ length: count }, (_, index) => ask(index)))).map(({ status }) => status).sort()
  expect(await statuses(11, () => relayer.submit({}))).toEqual([...Array(10).fill(400), 429])
  const forged = (index) =>
    relayer.call('/nothing', { headers: { 'X-Forwarded-For': `10.0.0.${index}`, Origin: 'https://app.example' } })
  expect(await statuses(89, forged)).toEqual([...Array(88).fill(404), 429])
  const { body, headers } = await forged(200)
  expect(body).toEqual({
    error: true,
    code: 'RATE_LIMITED',
    message: expect.any(String),
    details: { retryAfter: Number(headers.get('retry-after')) },
  })
  expect(Object.fromEntries(headers)).toMatchObject({
    'x-ratelimit-limit': '100',
    'x-ratelimit-remaining': '0',
    'access-control-allow-origin': '*',
  })
  const chunk = await relayer.call(chunks[0].path)
  expect([chunk.status, chunk.headers.get('cache-control')]).toEqual([200, 'public, max-age=31536000, immutable'])

  const clock = vi.spyOn(Date, 'now').mockReturnValue(1000 * Number(headers.get('x-ratelimit-reset')))
  expect((await forged(0)).status).toBe(404)
  clock.mockRestore()
})

test('the OpenAPI document has every route, and CORS can be narrowed', async () => {
  const relayer = await newRelayer(world, { CORS_ORIGINS: 'https://App.example/' })
  const { paths } = await relayer.get('/openapi.json')
  expect(Object.keys(paths).sort()).toEqual(
    [
      'fee',
      'health',
      'indexer',
      'info',
      'merkle-proof',
      'snapshot',
      'snapshot/applications',
      'snapshot/applications/{index}/{events}/{hash}',
      'snapshot/joins/v1/{index}/{events}/{hash}',
      'snapshot/passes',
      'snapshot/passes/{index}/{events}/{hash}',
      'snapshot/{index}/{events}/{hash}',
      'status/{txHash}',
      'submit-forward',
      'submit-reveal',
      'tree-status',
    ].map((name) => `/api/${name}`),
  )
  const allowed = async (Origin) =>
    (await relayer.call('/api/submit-reveal', { method: 'OPTIONS', headers: { Origin } })).headers.get(
      'access-control-allow-origin',
    )
  expect([await allowed('https://app.example'), await allowed('https://other.example')]).toEqual([
    'https://app.example',
    null,
  ])
})
