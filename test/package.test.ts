// The package as its users get it, in projects outside the checkout.
import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { chromium } from '@playwright/test'
import solc from 'solc'
import { generatePrivateKey, privateKeyToAddress } from 'viem/accounts'
import { build, createServer, preview } from 'vite'
import { afterAll, expect, test } from 'vitest'
import { findChromium } from '../scripts/lib/chromium.mjs'
import { generatePhrase } from '../src/index.ts'
import { cliWith, outcome } from './support/cli.ts'
import { newAddress, tempFolder } from './support/world.ts'

const root = tempFolder()
const { devDependencies } = JSON.parse(readFileSync('package.json', 'utf8'))
// Without what the `npm test` around us has set.
const outside = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache|userconfig)$)|NODE_ENV$)/.test(name),
  ),
)
const env = { ...outside, GHOSTLIGHT_HOME: `${root}/home` }

async function sh(cwd, script, more = {}) {
  const PATH = [join(cwd, 'node_modules/.bin'), env.PATH].join(delimiter)
  const { stdout, stderr, code } = await outcome(
    spawn('bash', ['-ec', script], { cwd, env: { ...env, PATH, ...more } }),
  )
  if (code !== 0) throw new Error(`${script}\n${stdout}${stderr}`)
  return stdout
}

const INSTALL = 'npm install --prefer-offline --no-audit --no-fund --loglevel=error'
const devnets = []
afterAll(() => Promise.all(devnets.map((child) => child.kill() && once(child, 'exit'))))

/** Installs into an empty project, and starts the main job there. */
async function installAndStart(project, source) {
  mkdirSync(project)
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }')
  await sh(project, `${INSTALL} ${source}`)
  const child = spawn('node_modules/.bin/ghostlight', ['dev', '--port', '0', '--data', 'chain', '--json'], {
    cwd: project,
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  devnets.push(child)
  const { url, deployment } = JSON.parse(await once(child.stdout, 'data'))
  expect(await (await fetch(url)).text()).toContain('<title>Ghostlight')
  expect(Object.keys(deployment)).toEqual(expect.arrayContaining(['relayerConfig', 'bridgeConfig']))
  cpSync(join(project, 'node_modules/ghostlight/examples'), join(project, 'examples'), { recursive: true })
  expect(await sh(project, `node examples/commit-and-reveal.mjs ${url}`)).toMatch(
    /Revealed 25 gUSDC.*Still private: 74\.9/,
  )
  return url
}

const project = join(root, 'tarball')
let url = ''

test('from the tarball, it runs the main job without a compiler or React', async () => {
  const [{ filename }] = JSON.parse(await sh('.', `npm pack --json --pack-destination ${root}`))
  expect(statSync(join(root, filename)).size).toBeLessThan(25_000_000)
  url = await installAndStart(project, join(root, filename))
  expect(
    ['react', 'tsx', 'typescript', 'esbuild', 'vite', 'solc', 'circom2'].filter((name) =>
      existsSync(join(project, 'node_modules', name)),
    ),
  ).toEqual([])
  const shipped = ['spend', 'spend-many'].flatMap((name) => [
    `${name}.r1cs`,
    `app/zk/${name}.zkey`,
    `app/zk/${name}.wasm`,
  ])
  expect(shipped.filter((path) => !existsSync(join(project, 'node_modules/ghostlight/dist', path)))).toEqual([])
  await sh(
    project,
    `${INSTALL} ${['ethers', 'react', 'react-dom', '@types/react', '@types/react-dom'].map((name) => `${name}@${devDependencies[name]}`).join(' ')}`,
  )
})

test('the ethers example deploys, enables and commits', async () => {
  expect(await sh(project, `node examples/deploy-with-ethers.mjs ${url}`)).toBe(
    'The account holds 40 CLUB in private.\n',
  )
})

test('it writes a token’s standard JSON input', async () => {
  const { contracts } = JSON.parse(await sh(project, `ghostlight sources gUSDC --deployment ${url} --json`))
  const { sources } = JSON.parse(readFileSync(join(contracts[0].folder, 'input.json'), 'utf8'))
  expect(Object.keys(sources)).toContain('contracts/src/tokens/GhostERC20.sol')
})

test('the README’s snippets run', async () => {
  const readme = readFileSync('README.md', 'utf8').replaceAll('http://127.0.0.1:5446', url)
  const snippet = (heading) => new RegExp(`## ${heading}\\n[^]*?\`\`\`\\w+\\n([^]*?)\`\`\``).exec(readme)[1]
  writeFileSync(join(project, 'snippet.mjs'), snippet('SDK'))
  expect(await sh(project, 'node snippet.mjs')).toMatch(/^0\.74\d*\n$/)
  expect(await sh(project, snippet('Command line'), { GHOSTLIGHT_PASSWORD: 'correct horse' })).toMatch(/^GHOST +0\.74/m)
})

test('it has types, which tell right from wrong', async () => {
  const program = `import { createGhostlight } from 'ghostlight'
import { CommitRevealVault } from 'ghostlight/abis'
import { createPublicClient, http } from 'viem'
const publicClient = createPublicClient({ transport: http() })
const account = await (await createGhostlight({ deployment: '', publicClient })).openAccount('')
export const fee: bigint = (await account.pay({ token: '', amount: 1n, to: '' })).fee
export const scope: bigint = await publicClient.readContract({ abi: CommitRevealVault, address: '0x', functionName: 'scope' })
// @ts-expect-error
account.pay({ token: '', amount: 1, to: '' })
declare global { interface ImportMeta { env: Record<string, string> } }`
  writeFileSync(join(project, 'typed.ts'), program)
  const flags = '--noEmit --strict --skipLibCheck --target es2022 --module nodenext --jsx react-jsx'
  expect(
    await sh(
      project,
      `node ${process.cwd()}/node_modules/typescript/bin/tsc ${flags} typed.ts examples/react/main.tsx`,
    ),
  ).toBe('')
})

test('Solidity can import the interfaces', () => {
  const imports = [
    'vault/ICommitRevealVault',
    'vault/ISpendVerifier',
    'policies/IRevealPolicy',
    'apps/GhostApplication',
  ]
  const content = `// SPDX-License-Identifier: MIT\npragma solidity ^0.8.0;\n${imports.map((path) => `import "ghostlight/contracts/src/${path}.sol";`).join('\n')}
    contract Mine { function scopeOf(ICommitRevealVault vault) external view returns (uint256) { return vault.scope(); } }`
  const input = {
    language: 'Solidity',
    sources: { mine: { content } },
    settings: { outputSelection: { mine: { Mine: ['abi'] } } },
  }
  const read = (path) => ({ contents: readFileSync(join(project, 'node_modules', path), 'utf8') })
  const { errors, contracts } = JSON.parse(solc.compile(JSON.stringify(input), { import: read }))
  expect([errors, contracts?.mine.Mine.abi[0].name]).toEqual([undefined, 'scopeOf'])
})

test.each(['build', 'development server'])('the React example reveals from Vite’s %s', async (mode) => {
  const secrets = { GHOSTLIGHT_PHRASE: generatePhrase(), GHOSTLIGHT_PRIVATE_KEY: generatePrivateKey() }
  await fetch(`${url}/faucet`, {
    method: 'POST',
    body: JSON.stringify({ address: privateKeyToAddress(secrets.GHOSTLIGHT_PRIVATE_KEY) }),
  })
  await cliWith({ ...secrets, GHOSTLIGHT_HOME: env.GHOSTLIGHT_HOME }).json(`commit 10 gUSDC --yes --deployment ${url}`)

  process.env.VITE_DEPLOYMENT = url
  const address = { host: '127.0.0.1', port: 0 }
  const config = {
    configFile: false,
    root: join(project, 'examples/react'),
    logLevel: 'error',
    server: address,
    preview: address,
  }
  const server =
    mode === 'build' ? await build(config).then(() => preview(config)) : await (await createServer(config)).listen()
  const browser = await chromium.launch({ executablePath: findChromium() })
  try {
    const page = await browser.newPage({ viewport: { width: mode === 'build' ? 1280 : 360, height: 600 } })
    page.setDefaultTimeout(90_000)
    await page.goto(server.resolvedUrls.local[0])
    await page.getByLabel('Twelve words').fill(secrets.GHOSTLIGHT_PHRASE)
    await page.getByRole('button').click()
    await page.getByText('10 gUSDC').waitFor()
    await page.getByLabel('Amount').fill('4')
    await page.getByLabel('Recipient').fill(newAddress())
    await page.getByRole('button').click()
    const ending = page.getByText('Revealed.').or(page.getByRole('alert'))
    expect(await ending.textContent()).toBe('Revealed.')
    await page.getByText(/^5\.9\d* gUSDC/).waitFor()
    await page.screenshot({ path: `.cache/screens/react-example-${page.viewportSize().width}.png` })
  } finally {
    await browser.close()
    await server.close()
  }
})

test('from a git URL, it builds itself and runs the main job', { timeout: 900_000 }, async () => {
  // A repository of the files as they are now, committed or not.
  const repository = join(root, 'repository')
  const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    encoding: 'utf8',
  }).split('\0')
  for (const file of files.filter((path) => path && existsSync(path))) cpSync(file, join(repository, file))
  await sh(
    repository,
    'git init -q && git add -A && git -c user.name=test -c user.email=test@localhost commit -qm test',
  )
  await installAndStart(join(root, 'git'), `git+file://${repository}`)
})
