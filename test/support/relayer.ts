import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { parseEther, zeroAddress } from 'viem'
import { generatePrivateKey } from 'viem/accounts'
import { afterAll, expect, onTestFinished } from 'vitest'
import { randomBytes } from '../../src/protocol/bytes.ts'
import { deriveKeys } from '../../src/protocol/keys.ts'
import { createNote } from '../../src/protocol/memo.ts'
import { buildWitness, contextOf, NO_OUTPUT, publicInputs } from '../../src/protocol/spend.ts'
import { createScanner } from '../../src/sdk/account/scanner.ts'
import { chainTime } from '../../src/sdk/chain/time.ts'
import { NATIVE, plainTag } from '../../src/sdk/config/deployment.ts'
import { prove } from '../../src/sdk/prover/groth16.ts'
import { postJson } from '../../src/sdk/service/request.ts'
import { memoryStore } from '../../src/sdk/storage/store.ts'
import { openDatabase } from '../../src/services/relayer/database.ts'
import { startRelayer } from '../../src/services/relayer/relayer.ts'
import { readRelayerSettings } from '../../src/services/relayer/settings.ts'
import { nativeCommit } from './notes.ts'
import { planSpend, proveStep } from './plans.ts'
import { newAddress, tempFolder } from './world.ts'

export const NOTE = parseEther('1')
export const FEE = parseEther('0.01')
export const QUICK = { PORT: '0', POLL_MILLISECONDS: '50', RATE_LIMIT: '100000', SUBMIT_RATE_LIMIT: '100000' }

const files = {
  provingKey: readFileSync('public/zk/spend.zkey'),
  witnessGenerator: readFileSync('public/zk/spend.wasm'),
}

export const eventually = (read, timeout = 30_000) => expect.poll(read, { timeout, interval: 50 })

/** Submits a spend that the relayer must admit, and gives its hash. */
export const accepted = async (relayer, spend) => {
  const { status, body } = await relayer.submit(spend)
  expect({ status, ...body }).toEqual({ status: 200, success: true, txHash: expect.stringMatching(/^0x[0-9a-f]{64}$/) })
  return body.txHash
}

export const reaches = (relayer, hash, status) => eventually(() => relayer.status(hash)).toMatchObject(status)

/** A fault for `faultyProxy`: the node gives `reply` to every transaction that pays the recipient of this spend. */
export const refusing =
  ({ spend }, reply) =>
  (call, forward) =>
    call.method === 'eth_sendRawTransaction' && call.params[0].includes(spend.recipient.slice(2).toLowerCase())
      ? reply
      : forward(call)

/** Calls a service, and gives `{ status, headers, body }`. */
export function httpClient(url) {
  async function call(path, init) {
    const response = await fetch(url + path, init)
    const isJson = response.headers.get('content-type')?.includes('json')
    return {
      status: response.status,
      headers: response.headers,
      body: await (isJson ? response.json() : response.text()),
    }
  }
  const get = async (path) => (await call(path)).body
  return {
    url,
    call,
    get,
    submit: (body) => call('/api/submit-reveal', postJson(body)),
    status: (hash) => get(`/api/status/${hash}`),
  }
}

/** Commits notes of the native coin. Each comes back as a function that proves a spend of all of it. */
export async function spendableNotes(connection, send, count = 1) {
  const { network, chain, client } = connection
  const keys = await deriveKeys(randomBytes(16))
  const tag = plainTag(network.deployment, NATIVE)
  const notes = await Promise.all(Array.from({ length: count }, () => createNote(keys, keys, { value: NOTE, tag })))
  for (const note of notes) await send(nativeCommit({ connection }, note))
  const scanner = createScanner(network, memoryStore())
  return notes.map((note) => async (relayer, { seconds = 1800, ...terms } = {}) => {
    const deadline = BigInt((await chainTime(client)) + seconds)
    const plain = { token: NATIVE, policyId: zeroAddress, policyParams: '0x', memos: ['0x', '0x'] }
    const spend = { ...plain, recipient: newAddress(), relayer, fee: FEE, gasDrop: 0n, deadline, ...terms }
    const witness = buildWitness({
      keys,
      note,
      path: (await scanner.paths([note.leaf]))[0],
      amount: NOTE,
      outputs: [NO_OUTPUT, NO_OUTPUT],
      scope: network.scope,
      context: contextOf(chain.id, network.vault, spend),
    })
    return { proof: await prove(witness, files, () => {}), publicInputs: publicInputs(witness), spend }
  })
}

/** Plans a spend with the SDK, and proves its first step. */
export async function proved(session, request, changesAfterPlanning = {}) {
  const operation = { ...(await planSpend(session, request)), ...changesAfterPlanning }
  const deadline = async () => BigInt((await chainTime(session.connection.client)) + 1800)
  return proveStep(session, operation, operation.steps[0], deadline)
}

/** Returns a function that starts a relayer for one test, with a new key and so a queue of its own. */
export async function relayerFactory() {
  const folder = tempFolder()
  const { database, close } = await openDatabase({ databaseFolder: join(folder, 'database') }, () => {})
  afterAll(close)
  async function newRelayer({ deployment, chain }, environment = {}, rpcUrls = deployment.chainConfig.rpcUrls) {
    const key = environment.RELAYER_PRIVATE_KEY ?? generatePrivateKey()
    const settings = readRelayerSettings({ ...QUICK, DATA_DIR: folder, RELAYER_PRIVATE_KEY: key, ...environment }, 18)
    const { address } = settings.account
    await chain.setBalance({ address, value: parseEther('100') })
    const logs = []
    const log = (...line) => logs.push(JSON.stringify(line))
    const { url, stop } = await startRelayer(
      { ...deployment, chainConfig: { ...deployment.chainConfig, rpcUrls } },
      // On a busy machine a second is too short, and the answer would come from an older index.
      { ...settings, freshenMilliseconds: 20_000 },
      database,
      log,
    )
    onTestFinished(stop)
    return { ...httpClient(url), address, account: settings.account, key, logs, stop }
  }
  return Object.assign(newRelayer, { database })
}

/** Runs `ghostlight <command>` with nothing but these settings. `ready` gives a client, or fails with what it printed. */
export function spawnService(command, environment) {
  const child = spawn(process.execPath, ['bin/ghostlight.mjs', command], { env: environment })
  const exited = once(child, 'close')
  const kill = (signal = 'SIGKILL') => {
    child.kill(signal)
    return exited
  }
  onTestFinished(() => kill())
  let errors = ''
  child.stderr.on('data', (chunk) => {
    errors += chunk
  })
  const ready = new Promise((resolve, reject) => {
    createInterface(child.stdout).on(
      'line',
      (line) => JSON.parse(line).event === 'ready' && resolve(httpClient(JSON.parse(line).url)),
    )
    exited.then(([code]) => reject(new Error(`exit ${code}: ${errors}`)))
  })
  ready.catch(() => {})
  return { ready, kill }
}
