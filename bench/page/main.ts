// The app's own prover and miner, and their peers, where the benchmark can call them.

import { randomBytes } from '../../src/protocol/bytes.ts'
import type { Circuit } from '../../src/protocol/circuits.ts'
import { importX25519 } from '../../src/protocol/x25519.ts'
import { onceSuccessful } from '../../src/sdk/core/async.ts'
import type { MiningJob } from '../../src/sdk/miner/mine.ts'
import type { AnyWitness } from '../../src/sdk/prover/prover.ts'
import { mineInWorkers } from '../../src/workers/miner-pool.ts'
import { createProverWorkers } from '../../src/workers/prover-pool.ts'

type Job = { circuit: Circuit; witness: AnyWitness }

const EXCHANGES_AT_ONCE = 500

const load = async (name: string) => new Uint8Array(await (await fetch(`zk/${name}`)).arrayBuffer())
const loaderOf = (circuit: Circuit) =>
  onceSuccessful(async () => ({
    provingKey: await load(`${circuit}.zkey`),
    witnessGenerator: await load(`${circuit}.wasm`),
  }))
const files = { spend: loaderOf('spend'), 'spend-many': loaderOf('spend-many') }
const prover = createProverWorkers()

async function timed<T>(work: () => Promise<T>) {
  const started = performance.now()
  const result = await work()
  return { result, milliseconds: performance.now() - started }
}

const bench = {
  keepWarm: (circuit: Circuit) => void prover.keepWarm(files[circuit]()),

  prove: ({ circuit, witness }: Job) => timed(async () => prover.prove(witness, await files[circuit](), () => {})),

  async proveWithSnarkjs({ circuit, witness }: Job) {
    const [{ groth16 }, { witnessGenerator, provingKey }] = [await import('snarkjs'), await files[circuit]()]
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
