// The files that the command line is given: what it must open, and what it must refuse without reading.
import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import { createWriteStream, truncateSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { Readable } from 'node:stream'
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts'
import { afterAll, describe, expect, test } from 'vitest'
import { cliWith } from './support/cli.ts'
import { createWorld, tempFolder } from './support/world.ts'

const { url, deployment } = await createWorld({ FEE_GAS: '0' })
const folder = tempFolder()
const { run, json, refusal } = cliWith({
  GHOSTLIGHT_HOME: folder,
  GHOSTLIGHT_DEPLOYMENT: url,
  GHOSTLIGHT_PHRASE: `${'abandon '.repeat(11)}about`,
  NODE_OPTIONS: '--max-old-space-size=256',
})

describe('keystores', () => {
  const deploy = (name) =>
    `token deploy --name T --symbol T --dry-run --keystore test/fixtures/keystores/keystore-${name}.json`

  test.each([
    ['31-byte-key', 'correct-horse', '0x1F85c1B5990220A6eFae3bcc13FFEA21176cb3F3'],
    ['empty-password', '', '0x70997970C51812dc3A010C7d01b50e0d17dc79C8'],
    ['ethers-nfkc', 'clave-nº1-2027', '0x70997970C51812dc3A010C7d01b50e0d17dc79C8'],
  ])('opens %s', async (name, password, address) => {
    const result = await run(deploy(name), { GHOSTLIGHT_KEYSTORE_PASSWORD: password })
    expect(result).toMatchObject({ code: 0, stderr: expect.stringContaining(address) })
  })

  test('refuses a key that is not the one of the file’s address', async () => {
    expect(await refusal(deploy('iv-typo'), { GHOSTLIGHT_KEYSTORE_PASSWORD: 'correct-horse' })).toMatch(
      /damaged: its key does not match its address/,
    )
  })
})

test('restores an account from all that `account new` printed', async () => {
  const password = { GHOSTLIGHT_PASSWORD: 'correct horse' }
  const { stdout } = await run('account new --name printed', password)
  const { address } = await json('account address', { GHOSTLIGHT_PHRASE: stdout })
  expect(stdout).toContain(address)
})

describe('sizes, under a heap of 256 MB', async () => {
  function sparse(name, size) {
    writeFileSync(`${folder}/${name}`, '')
    truncateSync(`${folder}/${name}`, size)
    return `${folder}/${name}`
  }
  const huge = sparse('huge', 400e6)

  test.each([
    'pay --token gUSDC --csv',
    'verify',
    'balance --account',
    'balance --deployment',
    'token deploy --name T --symbol T --keystore',
  ])('`%s` refuses a 400 MB file by its size', async (command) =>
    expect(await refusal(`${command} ${huge}`)).toMatch(/huge is larger than 1 MB/),
  )

  test('refuses a device that never ends', async () =>
    expect(await refusal('verify /dev/zero')).toMatch(/zero is larger than 1 MB/))

  test('reads a pipe, which reports no size', async () => {
    execFileSync('mkfifo', [`${folder}/pipe`])
    const listing = json(`token list --deployment ${folder}/pipe`)
    createWriteStream(`${folder}/pipe`).end(JSON.stringify(deployment))
    expect(JSON.stringify(await listing)).toContain('gUSDC')
  })

  test('refuses 999,000 blank lines', async () => {
    writeFileSync(`${folder}/blank.csv`, '\n'.repeat(999_000))
    expect(await refusal(`pay --token gUSDC --csv ${folder}/blank.csv`)).toMatch(/more than 20000 lines/)
  })

  // Serves 300 MB for every file but a sound deployment.json at /keys/, and counts the megabytes that were taken.
  let sent = 0
  const server = createServer((request, response) => {
    if (request.url === '/keys/deployment.json') return response.end(JSON.stringify(deployment))
    if (request.url.startsWith('/declared/')) response.setHeader('content-length', 300e6)
    Readable.from(
      (function* () {
        for (sent = 0; sent < 300; sent++) yield Buffer.alloc(1e6, ' ')
      })(),
      { highWaterMark: 1 },
    ).pipe(response)
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  afterAll(() => server.close())
  const site = `http://127.0.0.1:${server.address().port}`

  test.each(['declared', 'chunked'])('stops the download of a 300 MB deployment.json that is %s', async (kind) => {
    expect(await refusal(`balance --deployment ${site}/${kind}/`)).toMatch(/deployment.json is larger than 1 MB/)
    expect(sent).toBeLessThan(30)
  })

  test('stops the download of a 300 MB proving file', async () => {
    const key = generatePrivateKey()
    await fetch(deployment.devnet.faucetUrl, {
      method: 'POST',
      body: JSON.stringify({ address: privateKeyToAddress(key) }),
    })
    expect(await refusal(`commit 1 gUSDC --yes --deployment ${site}/keys/`, { GHOSTLIGHT_PRIVATE_KEY: key })).toMatch(
      /proving (key|program) is larger than 50 MB/,
    )
  })
})
