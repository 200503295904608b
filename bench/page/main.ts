// The app's own prover and miner, and their peers, where the benchmark can call them.

import { randomBytes } from '../../src/protocol/bytes.ts'
import type { Witness } from '../../src/protocol/spend.ts'
import { importX25519 } from '../../src/protocol/x25519.ts'
import { onceSuccessful } from '../../src/sdk/core/async.ts'
import type { MiningJob } from '../../src/sdk/miner/mine.ts'
import { mineInWorkers } from '../../src/workers/miner-pool.ts'
import { createProverWorkers } from '../../src/workers/prover-pool.ts'

const EXCHANGES_AT_ONCE = 500

const load = async (name: string) => new Uint8Array(await (await fetch(`zk/${name}`)).arrayBuffer())
const files = onceSuccessful(async () => ({
  provingKey: await load('spend.zkey'),
  witnessGenerator: await load('spend.wasm'),
}))
const prover = createProverWorkers()

async function timed<T>(work: () => Promise<T>) {
  const started = performance.now()
  const result = await work()
  return { result, milliseconds: performance.now() - started }
}

const bench = {
  keepWarm: () => void prover.keepWarm(files()),

  prove: (witness: Witness) => timed(async () => prover.prove(witness, await files(), () => {})),

  async proveWithSnarkjs(witness: Witness) {
    const [{ groth16 }, { witnessGenerator, provingKey }] = [await import('snarkjs'), await files()]
    return timed(async () => (await groth16.fullProve(witness as never, witnessGenerator, provingKey)).proof)
  },

  /** Mines one address after another for some time. The rate includes starting the workers for each. */
  async mine(job: MiningJob, workers: number, seconds: number) {
    const total = { attempts: 0, seconds: 0 }
    const found = []
    while (total.seconds < seconds) {
      let last = { attempts: 0, rate: 1 }
      const report = (progress: typeof last) => {
        last = progress
      }
      found.push(await mineInWorkers(job, new AbortController().signal, report, workers))
      total.attempts += last.attempts
      total.seconds += last.attempts / last.rate
    }
    return { found, rate: total.attempts / total.seconds }
  },

  /** Nothing but the exchanges: both keys are imported beforehand, and no call waits for another. */
  async exchangeKeys(count: number) {
    const { secret } = await importX25519(randomBytes(32))
    const peer = await crypto.subtle.importKey(
      'raw',
      (await importX25519(randomBytes(32))).publicKey,
      'X25519',
      false,
      [],
    )
    const exchange = () => crypto.subtle.deriveBits({ name: 'X25519', public: peer }, secret, 256)
    return timed(async () => {
      for (let done = 0; done < count; done += EXCHANGES_AT_ONCE)
        await Promise.all(Array.from({ length: EXCHANGES_AT_ONCE }, exchange))
    })
  },
}

declare global {
  interface Window {
    bench: typeof bench
  }
}

window.bench = bench
