import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync, statSync, writeFileSync } from 'node:fs'
import { Wallet } from 'ethers'
import { erc20Abi } from 'viem'
import { expect, test } from 'vitest'
import { allCommands } from '../src/cli/program.ts'
import { generatePhrase } from '../src/index.ts'
import { chainClient } from './support/chain-client.ts'
import { BUILT_CLI, cliWith, outcome } from './support/cli.ts'
import { createWorld, newAddress, tempFolder } from './support/world.ts'

const { url, deployment, chain, held } = await createWorld({ FEE_GAS: '0' }, { bridge: true })
const folder = tempFolder()
const wallet = Wallet.createRandom()
await fetch(`${url}/faucet`, { method: 'POST', body: JSON.stringify({ address: wallet.address }) })
const base = { GHOSTLIGHT_HOME: `${folder}/home`, GHOSTLIGHT_DEPLOYMENT: url }
const secrets = {
  GHOSTLIGHT_PHRASE: generatePhrase(),
  GHOSTLIGHT_PRIVATE_KEY: ` ${wallet.privateKey.slice(2).toUpperCase()}\r\n`,
}
const { start, run, json, refusal, crashAt } = cliWith({ ...base, ...secrets })
const bare = cliWith(base)
const privately = async (more) =>
  (await json('balance', more)).balances.find(({ symbol }) => symbol === 'gUSDC').private

test('every command has an example and --json, and what moves money has --yes and --dry-run', () => {
  for (const command of allCommands()) {
    let help = ''
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp()
    expect(help).toMatch(/Example:\n {2}ghostlight \w/)
    if (command.commands.length === 0) expect(help).toContain('--json')
    if (/^(commit|reveal|pay|gift|in|out|deploy|enable|mint)$/.test(command.name()))
      expect(help).toMatch(/--yes[\s\S]*--dry-run/)
    expect(command.options.map(({ long }) => long).join()).not.toMatch(/phrase|words|password|private-key/)
  }
})

test('an account is stored encrypted, opens with its password, and is never overwritten', async () => {
  const password = { GHOSTLIGHT_PASSWORD: 'correct horse' }
  const made = await bare.json('account new', password)
  expect(statSync(made.file).mode & 0o077).toBe(0)
  expect(readFileSync(made.file, 'utf8')).not.toContain(made.phrase.split(' ', 2).join(' '))
  expect(await bare.json('account address', password)).toEqual({ address: made.address })
  expect(
    (await bare.json('account restore --name Second', { ...password, GHOSTLIGHT_PHRASE: made.phrase })).address,
  ).toBe(made.address)
  expect(await bare.refusal('account address --account second', { GHOSTLIGHT_PASSWORD: 'wrong horse' })).toContain(
    'not the account’s password',
  )
  expect(await bare.refusal('account new', password)).toContain('already an account')
  expect(await bare.refusal('account address')).toContain('GHOSTLIGHT_PASSWORD')
})

test('a secret in an argument is refused and not repeated', async () => {
  for (const args of [
    'balance --phrase=hunter2',
    'balance hunter2',
    'balance --account hunter2',
    'gift --claim hunter2',
  ])
    expect(await refusal(args)).not.toContain('hunter2')
  expect(await refusal('commit 1 gUSDC', { GHOSTLIGHT_PRIVATE_KEY: 'hunter2' })).toMatch(
    /is 64 characters, each 0–9 or a–f.\n$/,
  )
})

test('a dry run and a missing yes send nothing, and a failure is JSON too', async () => {
  const height = await chain.getBlockNumber()
  expect(await json('commit 1,5 gusdc --dry-run --yes')).toMatchObject({ dryRun: true, amount: '1500000' })
  expect(await refusal('commit 1.5 gUSDC')).toMatch(/Commit +1.5 gUSDC\nWallet +0x[\s\S]*Public[\s\S]*Add --yes/)
  const { code, stdout } = await run('commit 1,500 gUSDC --yes --json')
  expect([code, JSON.parse(stdout).error.code]).toEqual([1, 'AMBIGUOUS_AMOUNT'])
  expect(JSON.parse((await run('reveal 1 gUSDC --json')).stdout).error.message).toContain('--to')
  expect(await chain.getBlockNumber()).toBe(height)
})

test.runIf(process.platform === 'linux')('in a terminal it asks for the key unseen, and for a yes', async () => {
  const env = { ...process.env, ...base, GHOSTLIGHT_PHRASE: secrets.GHOSTLIGHT_PHRASE }
  const terminal = spawn(
    'script',
    ['-qec', `stty cols 200; "${process.execPath}" "${BUILT_CLI}" commit 100 gUSDC`, '/dev/null'],
    { env },
  )
  const answers = [
    ['private key', wallet.privateKey],
    ['Go ahead', 'y'],
  ]
  terminal.stdout.on('data', (chunk) => {
    if (answers[0] && String(chunk).includes(answers[0][0])) terminal.stdin.write(`${answers.shift()[1]}\r`)
  })
  const { stdout, code } = await outcome(terminal)
  expect([code, answers, stdout.includes(wallet.privateKey.slice(2, 20))]).toEqual([0, [], false])
  expect(await privately()).toBe('100000000')
})

test('commit from a keystore, reveal across a crash, pay, gift, claim, history, disclose and verify', async () => {
  const phrase = { GHOSTLIGHT_PHRASE: generatePhrase() }
  writeFileSync(`${folder}/key.json`, await wallet.encrypt('open sesame'))
  await bare.json(`commit 50 gUSDC --yes --keystore ${folder}/key.json`, {
    ...phrase,
    GHOSTLIGHT_KEYSTORE_PASSWORD: 'open sesame',
  })

  const to = newAddress()
  const reveal = `reveal 5 gUSDC --to ${to.toLowerCase()} --yes`
  await crashAt(/Handing it/, reveal, phrase)
  expect(await json(reveal, phrase)).toMatchObject({ resumed: true, to })
  expect([await held(to), await json('unfinished', phrase)]).toEqual([5_000_000n, { unfinished: [] }])

  const stopped = start(reveal, phrase)
  stopped.stderr.on('data', (chunk) => /Checking the relayer/.test(chunk) && stopped.kill('SIGINT'))
  expect(await once(stopped, 'exit')).toEqual([130, null])
  expect((await run('balance', phrase)).stderr).toContain('Unfinished transfers')
  expect(await refusal(reveal.replace(' 5 ', ' 6 '), phrase)).toContain('ghostlight unfinished')
  const [{ id }] = (await json('unfinished', phrase)).unfinished
  expect(await run(`unfinished --give-up ${id}`, phrase)).toMatchObject({ stdout: 'Nothing is unfinished.\n' })

  const payee = { GHOSTLIGHT_PHRASE: generatePhrase() }
  const { address } = await json('account address', payee)
  await json(`pay 2 gUSDC --to ${address} --from-wallet --yes`, phrase)
  const { link } = await json('gift 1 gUSDC --yes', phrase)
  expect((await run('history --json', phrase)).stdout).not.toContain('key=')
  const { stdout: listed } = await run('history --links', phrase)
  expect(listed).toContain(link)
  await json('gift --claim --yes', { ...payee, GHOSTLIGHT_GIFT_LINK: link })
  expect([await privately(phrase), await privately(payee)]).toEqual(['42000000', '3000000'])
  expect((await run('history --csv', payee)).stdout.match(/"received"/g)).toHaveLength(2)

  const { stdout: file } = await run(`disclose ${/reveal-\d+/.exec(listed)}`, phrase)
  writeFileSync(`${folder}/proof.json`, `\ufeff${file}`, 'utf16le')
  expect((await bare.run(`verify ${folder}/proof.json`)).stdout).toMatch(
    new RegExp(`Revealed 5 gUSDC to ${to}.*\nCommitted 50 gUSDC by ${wallet.address}`),
  )
  writeFileSync(`${folder}/proof.json`, file.replace(/"noteKey": "\d/, '"noteKey": "'))
  expect(await bare.refusal(`verify ${folder}/proof.json`)).toContain('proves nothing')
})

test('mine, deploy, enable, mint and list a token', async () => {
  const details = '--name Club --symbol CLUB --decimals 2'
  const { salt, address } = await bare.json(
    `mine ${details} --deployer ${wallet.address} --prefix C1 --suffix b --leading-zeros 1`,
  )
  expect(address.toLowerCase()).toMatch(/^0x0c1.*b$/)
  expect((await json(`token deploy ${details} --salt ${salt} --supply 10 --yes`)).address).toBe(address)
  expect(await refusal(`commit 1 ${address} --yes`)).toContain('not enabled ghost mode')
  await json(`token enable ${address} --yes`)
  await json(`token mint 0,5 ${address} --yes`)
  expect(await held(wallet.address, address)).toBe(1050n)
  expect((await json(`commit 1 ${address} --dry-run`)).token).toMatchObject({ symbol: 'CLUB', listed: false })
  expect((await bare.run('token list')).stdout).not.toContain('CLUB')
  expect((await bare.run('token list --all')).stdout).toMatch(/CLUB.*unlisted/)
})

test('bridge in across a crash, and out from the private account', async () => {
  const { token: abroad } = Object.values(deployment.bridgeConfig.hyperlane.warpRoutes.gUSDC.remotes)[0]
  const remote = chainClient(`${url}/remote-rpc`)
  expect((await bare.run('bridge routes')).stdout).toMatch(new RegExp(`gUSDC.*${abroad}`))
  const [here, there] = [newAddress(), newAddress()]
  const inward = `bridge in 7 gUSDC --to ${here} --yes`
  await crashAt(/Waiting for the network/, inward)
  expect(await json(inward)).toMatchObject({ resumed: true, stage: 'delivered' })
  expect(await held(here)).toBe(7_000_000n)
  await crashAt(/Waiting for the network/, inward)
  await expect.poll(() => held(here), { timeout: 30_000 }).toBe(14_000_000n)
  const twoDaysOn = { NODE_OPTIONS: '--import=data:text/javascript,Date.now=(now=>()=>now()+2*864e5)(Date.now)' }
  expect(await json(`${inward} --dry-run`)).toMatchObject({ resumed: true })
  expect(await json(`${inward} --dry-run`, twoDaysOn)).toMatchObject({ resumed: false })

  await json('commit 4 gUSDC --yes')
  const outward = `bridge out 1.5 gUSDC --to ${there} --yes`
  await remote.setAutomine(false)
  await crashAt(/whether or not you wait/, outward)
  await remote.setAutomine(true)
  await remote.mine({ blocks: 1 })
  expect(await json(outward)).toMatchObject({ resumed: true, messages: [{ stage: 'delivered' }] })
  expect(await json(outward)).toMatchObject({ resumed: false, messages: [{ stage: 'delivered' }] })
  expect(await remote.readContract({ abi: erc20Abi, address: abroad, functionName: 'balanceOf', args: [there] })).toBe(
    3_000_000n,
  )
})

test('doctor passes the devnet, and names each mismatch of a spoilt copy', async () => {
  const faultsIn = ({ findings }, status) =>
    findings.filter((finding) => finding.status === status).map(({ name, message }) => `${name}: ${message}`)
  const healthy = await bare.json('doctor')
  expect(faultsIn(healthy, 'warning')).toEqual(Array(2).fill(expect.stringContaining('development key')))
  expect(healthy.findings.map(({ name }) => name).join()).toMatch(/proving files.*relayer.*token registry.*route of/)

  const spoilt = structuredClone(deployment)
  spoilt.chainConfig.rpcUrls.push(`${url.replace('127.0.0.1', 'localhost')}/remote-rpc`)
  spoilt.chainConfig.deployBlock += 40
  spoilt.contractAddresses.TIMELOCK_EXPIRY_ADDRESS = newAddress()
  spoilt.contractAddresses.NULLIFIER_REGISTRY_ADDRESS = spoilt.contractAddresses.POSEIDON_T3_ADDRESS
  spoilt.tokenConfigs.gUSDC.decimals = 18
  spoilt.relayerConfig.baseUrl = spoilt.relayerConfig.registryUrl
  Object.values(spoilt.bridgeConfig.hyperlane.warpRoutes.gWETH.remotes)[0].router = newAddress()
  writeFileSync(`${folder}/spoilt.json`, JSON.stringify(spoilt))
  const { stdout, code } = await bare.run(`doctor --json --deployment ${folder}/spoilt.json`)
  expect(code).toBe(1)
  expect(faultsIn(JSON.parse(stdout), 'mismatch')).toEqual(
    [
      /RPC node localhost.*on chain 5447/,
      /deployBlockHash is .*, but that block’s hash is/,
      /NULLIFIER_REGISTRY_ADDRESS.*the vault uses/,
      /TIMELOCK_EXPIRY_ADDRESS.*no contract/,
      /gUSDC has 6 decimals/,
      /logs.*deployBlock/,
      /^relayer/,
      /^route of/,
    ].map((pattern) => expect.stringMatching(pattern)),
  )
})
