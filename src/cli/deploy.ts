import { resolve } from 'node:path'
import { isSecureUrl, parseName, parseTokenSymbol, tidy } from '../sdk/client/internal/cli.ts'
import { GhostError } from '../sdk/client/shared-exports.ts'
import { command, type Flags } from './command.ts'
import { deploymentSource } from './open.ts'
import { walletAccount } from './secrets.ts'
import { coinText, factsText, print, review, showStatus, table } from './terminal.ts'

/** The URL is never quoted, since it often holds an API key. */
export function webUrl(flag: string, typed: string, isForSite = true): string {
  const text = tidy(typed)
  if (!/^https?:\/\//i.test(text) || !URL.canParse(text))
    throw new GhostError('INVALID_INPUT', `${flag} takes a URL that starts with https:// or http://.`)
  if (isForSite && !isSecureUrl(new URL(text)))
    throw new GhostError(
      'INVALID_INPUT',
      `The site can reach the URL in ${flag} only over HTTPS, or on the visitor’s own machine.`,
    )
  return text.replace(/\/+$/, '')
}

const gasText = (gas = 0n) => `${(Number(gas) / 1e6).toFixed(1)} million gas`

type DeployFlags = Flags & { rpc: string; out: string; testnet?: boolean; publicRpc?: string[] } & Partial<
    Record<'keys' | 'chainName' | 'coin' | 'explorer' | 'registry', string>
  >

export const deploy = command(
  'deploy',
  'Put the contracts on a chain, and write its site. Repeating it goes on where it stopped',
  'deploy --rpc https://rpc.example --keys keys --out site',
  'wallet',
  'review',
)
  .requiredOption('--rpc <url>', 'a node of the chain')
  .option('--out <folder>', 'for deployment.json and the site', 'ghostlight-site')
  .option('--keys <folder>', 'from `ceremony export`; by default the development key')
  .option('--testnet', 'allow the development key on a chain that is not local; the app shows a banner')
  .option('--public-rpc <url...>', 'the nodes that visitors use, if not --rpc')
  .option('--chain-name <name>', 'what to call the chain')
  .option('--coin <symbol>', 'what to call its coin')
  .option('--explorer <url>', 'its block explorer')
  .option('--relayer <url>', 'where your relayer is, or will be')
  .option('--registry <url>', 'where your token registry is, or will be')
  .action(async (flags: DeployFlags) => {
    const { planDeployment } = await import('../operator/deploy.ts')
    const optionalUrl = (name: 'explorer' | 'relayer' | 'registry') =>
      flags[name] === undefined ? undefined : webUrl(`--${name}`, flags[name])
    const request = {
      rpc: webUrl('--rpc', flags.rpc, !flags.publicRpc),
      publicRpc: flags.publicRpc?.map((url) => webUrl('--public-rpc', url)),
      out: resolve(flags.out),
      keys: flags.keys,
      testnet: flags.testnet,
      chainName: flags.chainName && parseName(flags.chainName, 'chain name', 64),
      coin: flags.coin && parseTokenSymbol(flags.coin),
      explorer: optionalUrl('explorer'),
      relayer: optionalUrl('relayer'),
      registry: optionalUrl('registry'),
      account: await walletAccount(flags),
    }
    const { chainConfig, services, keys, spendManyKey, balance, cost, gas, oversized, mined, run } =
      await planDeployment(request)
    const { chainId, chainName, rpcUrls } = chainConfig
    const facts = {
      Chain: `${chainName} (${chainId})`,
      Deployer: `${request.account.address}, which holds ${coinText(balance, chainConfig)} and keeps no power over the contracts`,
      Cost: cost === 0n ? 'nothing' : `about ${coinText(cost, chainConfig)}, for ${gasText(gas)}`,
      'Proving key': keys.isDevelopment ? 'the development key' : `${keys.hash}, by ${keys.contributors.join(', ')}`,
      ...(spendManyKey && !keys.isDevelopment && { 'Four-note key': spendManyKey.hash }),
      'Notes per spend': spendManyKey ? 'up to four' : 'one',
      Folder: request.out,
      'Visitors’ nodes': rpcUrls.map((url) => new URL(url).host).join(', '),
      Relayer: services.baseUrl ?? 'none',
      Registry: services.registryUrl ?? 'none',
    }
    const whyOneNote = keys.spendMany
      ? 'This deployment was begun without the four-note circuit, and a vault cannot gain it'
      : 'These keys do not cover the four-note circuit'
    const warnings = Object.entries({
      'Whoever made the development key could take all that is committed.': keys.isDevelopment,
      'The key had one contributor, who could take all that is committed.': keys.contributors.length === 1,
      [`${whyOneNote}, so the vault spends one note at a time. Each such reveal can show a payment’s exact amount.`]:
        !spendManyKey,
      [`An earlier run got ${mined} of the transactions mined.`]: mined > 0 && cost > 0n,
      'The deployer may run out of coin. If so, add some and run this again.': balance < cost,
      [`One transaction takes about ${gasText(oversized?.gas)}, and this chain’s blocks hold ${gasText(oversized?.blockGas)}. The deployment may stop there.`]:
        !!oversized,
      'The site publishes its nodes’ URLs whole. If one holds an API key, give others with --public-rpc.':
        !request.publicRpc && rpcUrls.some((url) => /[^/]\/.|[@?]/.test(url.replace('://', ''))),
    }).flatMap(([warning, applies]) => (applies ? warning : []))
    const plan = {
      chainId,
      deployer: request.account.address,
      cost,
      gas,
      provingKeyHash: keys.hash,
      spendManyKeyHash: spendManyKey?.hash,
      site: request.out,
      warnings,
    }
    if (!(await review(flags, plan, facts, warnings))) return
    const deployment = await run(showStatus)
    print(
      flags,
      { site: request.out, deployment },
      factsText({ Vault: deployment.contractAddresses.COMMIT_REVEAL_VAULT_ADDRESS, Site: request.out }),
    )
  })

export const doctor = command(
  'doctor',
  'Check a deployment against its chain and services',
  'doctor --deployment https://ghost.example',
  'deployment',
).action(async (flags: Flags) => {
  const { examine } = await import('../operator/doctor.ts')
  const findings = await examine(deploymentSource(flags), (name) => showStatus(`Checking ${name}`))
  const faults = findings.filter(({ status }) => status !== 'ok')
  const ok = faults.every(({ status }) => status === 'warning')
  const summary = `${findings.length - faults.length} of ${findings.length} checks passed.`
  print(
    flags,
    { ok, findings },
    `${table(faults.map(({ status, name, message }) => [status, `${name}: ${message}`]))}\n${summary}`.trim(),
  )
  if (!ok) process.exitCode = 1
})
