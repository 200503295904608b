import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createWalletClient, http, parseEther, sha256, toHex } from 'viem'
import { generatePrivateKey, privateKeyToAccount } from 'viem/accounts'
import { afterAll, expect, onTestFinished, test } from 'vitest'
import { startAnvil } from '../src/devnet/anvil.ts'
import { createGhostlight, generatePhrase, memoryStore } from '../src/index.ts'
import { nodePlatform } from '../src/node/platform.ts'
import { readKeys } from '../src/operator/keys.ts'
import { createGhostlightOn } from '../src/sdk/client/ghostlight.ts'
import { cliWith } from './support/cli.ts'
import { faultyProxy } from './support/faulty-proxy.ts'
import { newAddress, tempFolder } from './support/world.ts'

const PTAU = '--ptau test/fixtures/tests-only.ptau'
const folder = tempFolder()
const [ceremony, keys, site] = ['ceremony', 'keys', 'site'].map((name) => `${folder}/${name}`)
const key = generatePrivateKey()
const deployer = privateKeyToAccount(key)
const { json, run, refusal, crashAt } = cliWith({ GHOSTLIGHT_HOME: `${folder}/home`, GHOSTLIGHT_PRIVATE_KEY: key })
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'))

const { url: rpc, client: chain, stop } = await startAnvil(['--block-time', '0.3'], 424242)
afterAll(stop)
await chain.setBalance({ address: deployer.address, value: parseEther('10') })

test('a ceremony with two contributions gives a key, and a transcript that cannot be falsified', async () => {
  expect(await refusal(`ceremony init ${ceremony} --ptau package.json`)).toContain('not a BN254 powers-of-tau file')
  const { powersOfTauSha256 } = await json(`ceremony init ${ceremony} ${PTAU}`)
  expect(`0x${powersOfTauSha256}`).toBe(sha256(readFileSync('test/fixtures/tests-only.ptau')))
  const beacon = `ceremony beacon ${ceremony} --value 0x${'5E'.repeat(32)}`
  expect(await refusal(beacon)).toContain('Nobody has contributed')
  const shown = []
  for (const name of ['First', 'Zweite Hälfte'])
    shown.push((await json(['ceremony', 'contribute', ceremony, '--name', name])).contributions.at(-1))
  expect(await refusal(`ceremony export ${ceremony} ${PTAU} --out ${keys}`)).toContain('not finished')
  await json(beacon)
  expect(await refusal(`ceremony contribute ${ceremony} --name Late`)).toContain('is finished')
  const exported = await run(`ceremony export ${ceremony} ${PTAU} --out ${keys} --json`)
  expect(exported.stderr).toBe('Verifying…\n')
  const transcript = JSON.parse(exported.stdout)
  expect(transcript.contributions).toMatchObject([...shown, { beacon: { value: '5e'.repeat(32) } }])

  const forged = `${folder}/forged`
  cpSync(keys, forged, { recursive: true })
  expect(await refusal(`ceremony verify ${forged} --ptau package.json`)).toContain('not the powers-of-tau file')
  transcript.contributions[1].hash = '0'.repeat(128)
  writeFileSync(`${forged}/transcript.json`, JSON.stringify(transcript))
  expect(await refusal(`ceremony verify ${forged} ${PTAU}`)).toContain('lists other contributions than the key holds')
  cpSync('public/zk/spend.zkey', `${forged}/spend.zkey`)
  expect(await refusal(`ceremony verify ${forged} ${PTAU}`)).toContain('not the key that the transcript names')
})

test('the development key is refused outside a local chain, and a dry run leaves nothing', async () => {
  expect(await refusal(`deploy --rpc ${rpc} --out ${site} --yes`)).toMatch(/not a local one.*--testnet/)
  const node = await faultyProxy(rpc)
  node.fault = () => ({ result: '0x1' })
  expect(await refusal(`deploy --rpc ${node.url} --out ${site} --yes --testnet`)).toContain('carries real money')
  node.fault = () => ({ error: { code: -32000, message: 'plan expired' } })
  expect(await refusal(`deploy --rpc ${node.url}/hunter2 --out ${site} --yes`)).toBe(
    'The network node refused the request.\nThe node says: "plan expired"\n',
  )
  expect(await refusal(`deploy --rpc ${rpc} --out ${folder} --yes --testnet`)).toContain('holds other files')
  expect((await json(`deploy --rpc ${rpc} --out ${site} --testnet --dry-run`)).warnings.join()).toContain(
    'development key',
  )
  expect([existsSync(site), await chain.getTransactionCount(deployer)]).toEqual([false, 0])
})

test('a deployment goes on after each interruption, sends nothing twice, and leaves the deployer nowhere', async () => {
  const node = await faultyProxy(rpc)
  const command = `deploy --rpc ${node.url} --public-rpc ${rpc} --keys ${keys} --out ${site} --coin TST --yes`
  // The third transaction is lost on the way, and the fifth arrives but gets no answer.
  let sent = 0
  node.fault = async (call, forward) => {
    const number = call.method === 'eth_sendRawTransaction' && ++sent
    if (number === 5) await forward(call)
    return [3, 5].includes(number) ? new Promise(() => {}) : forward(call)
  }
  for (const number of [3, 5]) {
    const child = cliWith({ GHOSTLIGHT_PRIVATE_KEY: key }).start(command)
    await expect.poll(() => sent, { timeout: 60_000, interval: 10 }).toBe(number)
    child.kill('SIGKILL')
  }
  await crashAt(/Listing/, command)
  expect(await refusal(command, { GHOSTLIGHT_PRIVATE_KEY: generatePrivateKey() })).toContain('another deployer')
  const { deployment } = await json(command)
  expect(readJson(`${site}/deployment.json`)).toEqual(deployment)
  expect(deployment).toMatchObject({
    chainConfig: { chainId: 424242, rpcUrls: [rpc] },
    tokenConfigs: { TST: { isNative: true } },
  })
  expect((await json(`${command} --relayer https://relayer.example`)).deployment.contractAddresses).toEqual(
    deployment.contractAddresses,
  )
  writeFileSync(`${site}/deployment.json`, JSON.stringify(deployment))
  expect(await chain.getTransactionCount(deployer)).toBe(
    Object.keys(readJson(`${site}/deploy-record.json`).steps).length,
  )

  for (const address of Object.values(deployment.contractAddresses)) {
    const slots = await Promise.all(
      Array.from({ length: 8 }, (_, slot) => chain.getStorageAt({ address, slot: toHex(slot) })),
    )
    expect((await chain.getCode({ address })) + slots).not.toContain(deployer.address.slice(2).toLowerCase())
  }
  expect(readFileSync(`${site}/zk/spend.zkey`).equals(readFileSync(`${keys}/spend.zkey`))).toBe(true)
  expect((await json(`doctor --deployment ${site}`)).findings.filter(({ status }) => status !== 'ok')).toMatchObject([
    { name: 'relayer', status: 'warning' },
  ])
})

test('money is committed and revealed there, and a proof made with the development key is refused', async () => {
  const phrase = generatePhrase()
  const on = { GHOSTLIGHT_DEPLOYMENT: `${site}/deployment.json`, GHOSTLIGHT_PHRASE: phrase }
  const to = newAddress()
  await json('commit 2 TST --yes', on)
  await json(`reveal 0.5 TST --to ${to} --from-wallet --yes`, on)
  expect(await chain.getBalance({ address: to })).toBe(parseEther('0.5'))

  const request = {
    token: 'TST',
    amount: 1n,
    to,
    wallet: createWalletClient({ account: deployer, transport: http(rpc) }),
  }
  const withOtherFiles = await createGhostlight({ deployment: site, provingFiles: 'public/zk', storage: memoryStore() })
  await expect((await withOtherFiles.openAccount(phrase)).reveal(request)).rejects.toMatchObject({
    code: 'PROVING_KEY_MISMATCH',
  })
  // Past the SDK's own check of the files, to the chain's.
  const development = await readKeys()
  const platform = {
    ...nodePlatform,
    prove: (witness, _, ...rest) => nodePlatform.prove(witness, development, ...rest),
  }
  const forger = await createGhostlightOn(platform, { deployment: site, storage: memoryStore() })
  await expect((await forger.openAccount(phrase)).reveal(request)).rejects.toThrow(/transaction failed.*proof/i)
  expect(await chain.getBalance({ address: to })).toBe(parseEther('0.5'))

  cpSync('public/zk/spend.zkey', `${site}/zk/spend.zkey`)
  const late = readJson(`${site}/deployment.json`)
  late.chainConfig.deployBlock++
  writeFileSync(`${site}/deployment.json`, JSON.stringify(late))
  expect(await run(`doctor --deployment ${site}`)).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/mismatch +proving files.*\nmismatch +deployBlock/),
  })
})

test('on a chain without EIP-1559, a key and a node’s own account can each commit', async () => {
  const old = await startAnvil(['--hardfork', 'berlin', '--gas-price', '1000000000'], 31337)
  onTestFinished(old.stop)
  await old.client.setBalance({ address: deployer.address, value: parseEther('10') })
  const command = `deploy --rpc ${old.url} --out ${folder}/old`
  await json(`${command} --yes`)
  expect((await json(`${command} --dry-run`)).cost).toBe('0')
  const ghostlight = await createGhostlight({ deployment: `${folder}/old`, storage: memoryStore() })
  const account = await ghostlight.openAccount(generatePhrase())
  for (const signer of [deployer, (await old.client.request({ method: 'eth_accounts' }))[0]]) {
    const wallet = createWalletClient({ account: signer, transport: http(old.url) })
    await account.commit({ wallet, token: 'ETH', amount: 1n })
  }
  expect((await account.balances())[0].amount).toBe(2n)

  rmSync(`${folder}/old/zk`, { recursive: true })
  expect((await run(`doctor --deployment ${folder}/old`)).stdout).toMatch(/mismatch +proving files.*does not exist/)
})
