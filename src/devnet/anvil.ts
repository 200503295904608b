import { spawn } from 'node:child_process'
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { createTestClient, http, publicActions } from 'viem'
import { DEVNET_CHAIN_ID } from '../sdk/config/deployment.ts'
import { foundryBinary } from './foundry.ts'

const GUARD = fileURLToPath(new URL('anvil-guard.mjs', import.meta.url))

export type Anvil = Awaited<ReturnType<typeof startAnvil>>

/** An empty chain on a free loopback port. */
export async function startAnvil(moreFlags: string[] = [], chainId = DEVNET_CHAIN_ID) {
  const scratch = mkdtempSync(join(tmpdir(), 'ghostlight-anvil-'))
  const flags = [
    '--host',
    '127.0.0.1',
    '--port',
    '0',
    '--chain-id',
    String(chainId),
    '--cache-path',
    scratch,
    '--no-request-size-limit',
    ...moreFlags,
  ]
  // In its own process group, so that Ctrl-C does not end it before the chain is saved.
  const guard = spawn(process.execPath, [GUARD, foundryBinary('anvil'), ...flags], { detached: true })
  const exited = new Promise<void>((resolve) => guard.on('close', resolve)).then(() =>
    rmSync(scratch, { recursive: true, force: true }),
  )

  const url = await new Promise<string>((resolve, reject) => {
    let output = ''
    const read = (chunk: Buffer) => {
      output = (output + chunk).slice(-2000)
      const address = /Listening on (127\.0\.0\.1:\d+)\s/.exec(output)?.[1]
      if (address) resolve(`http://${address}`)
    }
    guard.stdout.on('data', read)
    guard.stderr.on('data', read)
    exited.then(() => reject(new Error(`Anvil did not start: ${output}`)))
  })

  const transport = http(url, { timeout: 120_000, maxResponseBodySize: false })
  return {
    url,
    client: createTestClient({ mode: 'anvil', transport, pollingInterval: 20, cacheTime: 0 }).extend(publicActions),
    exited,
    stop() {
      guard.stdin.destroy()
      return exited
    },
  }
}
