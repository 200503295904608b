import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createWalletClient, custom, erc20Abi } from 'viem'
import { generatePrivateKey, privateKeyToAccount, privateKeyToAddress } from 'viem/accounts'
import { afterAll } from 'vitest'
import { startDevnet } from '../../src/devnet/devnet.ts'
import { randomBytes } from '../../src/protocol/bytes.ts'
import { deriveKeys } from '../../src/protocol/keys.ts'
import { createScanner } from '../../src/sdk/account/scanner.ts'
import { privateBalances } from '../../src/sdk/account/view.ts'
import { connect } from '../../src/sdk/chain/connection.ts'
import { receiptOf } from '../../src/sdk/chain/follow.ts'
import { runOperation } from '../../src/sdk/operations/run.ts'
import { openSession, syncAccount } from '../../src/sdk/operations/session.ts'
import { prove } from '../../src/sdk/prover/groth16.ts'
import { createProver } from '../../src/sdk/prover/prover.ts'
import { memoryStore } from '../../src/sdk/storage/store.ts'
import { chainClient } from './chain-client.ts'
import { planCommit, planSpend } from './plans.ts'
import { copyTemplate } from './template.ts'

export const newAddress = () => privateKeyToAddress(generatePrivateKey())
export const FAST = { pollInterval: 20, droppedAfter: 300 }

export function tempFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'ghostlight-test-'))
  afterAll(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}

export const failure = (promise) =>
  promise.then(
    () => 'no failure',
    (error) => error.code,
  )

/**
 * A devnet for one test file, with the SDK connected to it. With `settings`, its relayer and registry run too.
 * With `oneNote` it spends one note at a time, as a deployment of the first release does.
 */
export async function createWorld(settings, { bridge = false, oneNote = false } = {}) {
  const devnet = await startDevnet({
    port: 0,
    data: copyTemplate(tempFolder(), { oneNote, services: !!settings }),
    site: 'public',
    services: settings,
    bridge,
    savesOnlyAtStop: true,
  })
  afterAll(devnet.stop)
  const { url, deployment } = devnet
  const connection = await connect(deployment)
  const chain = chainClient(`${url}/rpc`, { pollingInterval: 20 })
  const prover = createProver(connection, new URL('/zk/', url), memoryStore(), prove)
  const usdc = deployment.tokenConfigs.gUSDC.address
  const services = (journalStore = memoryStore()) => ({
    connection,
    prover,
    journalStore,
    scanner: createScanner(connection.network, memoryStore()),
  })

  async function newWallet() {
    const account = privateKeyToAccount(generatePrivateKey())
    await fetch(deployment.devnet.faucetUrl, { method: 'POST', body: JSON.stringify({ address: account.address }) })
    const wallet = createWalletClient({ account, chain: connection.chain, transport: custom(chain) })
    // Anvil mines a moment after it answers.
    const mined = async (call) => receiptOf(chain, await wallet.sendTransaction(call))
    return { ...wallet, mined }
  }

  async function newUser(...commits) {
    const session = openSession(services(), await deriveKeys(randomBytes(16)))
    const wallet = await newWallet()
    const run = async (operation, changes = {}) =>
      runOperation(session, await operation, { ...wallet, ...changes }, FAST)
    const plan = (kind, amount, to, token = usdc) => planSpend(session, { kind, amount, to, token })
    const balance = async (token = usdc) => privateBalances(await syncAccount(session)).get(token) ?? 0n
    for (const amount of commits) await run(planCommit(session, usdc, amount))
    return { session, wallet, run, plan, balance }
  }

  const held = (holder, address = usdc) =>
    chain.readContract({ abi: erc20Abi, address, functionName: 'balanceOf', args: [holder] })
  return { url, courier: devnet.courier, deployment, connection, chain, usdc, services, newWallet, newUser, held }
}
