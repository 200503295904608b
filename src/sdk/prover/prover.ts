import { sha256Hex } from '../../protocol/bytes.ts'
import type { Circuit } from '../../protocol/circuits.ts'
import { GhostError } from '../../protocol/error.ts'
import type { Proof, Witness } from '../../protocol/spend.ts'
import type { ManyWitness } from '../../protocol/spend-many.ts'
import type { Connection } from '../chain/connection.ts'
import { requireContract } from '../config/deployment.ts'
import { cancellable, onceSuccessful } from '../core/async.ts'
import { download, type LoadOptions } from '../core/fetch.ts'
import { GhostRedemptionVerifier } from '../generated/abis.ts'
import { type Store, tolerantStore } from '../storage/store.ts'

/** About three times the size of the larger proving key. */
const MAX_PROVING_FILE_BYTES = 50_000_000

export type AnyWitness = Witness | ManyWitness

export interface ProvingFiles {
  provingKey: Uint8Array
  witnessGenerator: Uint8Array
}

export interface ProofProgress {
  stage: 'loading-key' | 'witness' | 'proving'
  fraction?: number
}

export interface ProofOptions {
  signal?: AbortSignal
  onProgress?(progress: ProofProgress): void
}

export type ProofBackend = (
  witness: AnyWitness,
  files: ProvingFiles,
  onProgress: (progress: ProofProgress) => void,
  signal?: AbortSignal,
) => Promise<Proof>

export type FileLoader = (url: URL, name: string, options?: LoadOptions) => Promise<Uint8Array>

export interface Prover {
  /** Loads a circuit's proving files, and throws unless they are the ones that its verifier was built from. */
  check(options?: ProofOptions, circuit?: Circuit): Promise<ProvingFiles>
  prove(witness: AnyWitness, options?: ProofOptions): Promise<Proof>
}

type HashName = 'provingKeyHash' | 'witnessGeneratorHash'

const VERIFIERS = { spend: 'GHOST_REDEMPTION_VERIFIER_ADDRESS', 'spend-many': 'SPEND_MANY_VERIFIER_ADDRESS' } as const

/** The SHA-256 of a file that a circuit's verifier was built from. */
export const verifierHash = ({ client, network }: Connection, functionName: HashName, circuit: Circuit = 'spend') =>
  client.readContract({
    abi: GhostRedemptionVerifier,
    address: requireContract(network.deployment, VERIFIERS[circuit]),
    functionName,
  })

/** `directory` is the URL of the folder with each circuit's `.zkey` and `.wasm`. They are loaded when first needed. */
export function createProver(
  connection: Connection,
  directory: URL,
  cache: Store,
  backend: ProofBackend,
  load: FileLoader = download,
): Prover {
  const store = tolerantStore(cache)

  function filesOf(circuit: Circuit, loss: string) {
    let reportDownload: ProofOptions['onProgress']

    async function loadFile(ending: string, name: string, hash: HashName, onProgress?: (fraction: number) => void) {
      const expected = await verifierHash(connection, hash, circuit)
      const key = `zk-v1/${expected}`
      const cached = await store.get(key)
      if (cached && (await sha256Hex(cached)) === expected) return cached
      const url = new URL(`${circuit}.${ending}`, directory)
      const bytes = await load(url, name, { maxBytes: MAX_PROVING_FILE_BYTES, onProgress })
      if ((await sha256Hex(bytes)) !== expected) {
        throw new GhostError(
          'PROVING_KEY_MISMATCH',
          `The ${name} that was loaded is not the one that the vault’s verifier was built from, so it could not ${loss}.`,
          { retryable: true },
        )
      }
      await store.set(key, bytes)
      return bytes
    }

    const loadKey = onceSuccessful(() =>
      loadFile('zkey', 'proving key', 'provingKeyHash', (fraction) =>
        reportDownload?.({ stage: 'loading-key', fraction }),
      ),
    )
    const loadGenerator = onceSuccessful(() => loadFile('wasm', 'proving program', 'witnessGeneratorHash'))

    return async ({ signal, onProgress }: ProofOptions): Promise<ProvingFiles> => {
      reportDownload = onProgress
      onProgress?.({ stage: 'loading-key' })
      try {
        const [provingKey, witnessGenerator] = await cancellable(Promise.all([loadKey(), loadGenerator()]), signal)
        return { provingKey, witnessGenerator }
      } finally {
        reportDownload = undefined
      }
    }
  }

  const loaders = {
    spend: filesOf('spend', 'reveal what you commit'),
    'spend-many': filesOf('spend-many', 'spend several notes at once'),
  }
  const check: Prover['check'] = (options = {}, circuit = 'spend') => loaders[circuit](options)

  return {
    check,
    async prove(witness, { signal, onProgress = () => {} } = {}) {
      const files = await check({ signal, onProgress }, 'nullifiers' in witness ? 'spend-many' : 'spend')
      try {
        return await cancellable(backend(witness, files, onProgress, signal), signal)
      } catch (cause) {
        if (cause instanceof GhostError) throw cause
        throw new GhostError('PROOF_FAILED', 'The proof could not be made. Free some memory, then try again.', {
          retryable: true,
          cause,
        })
      }
    },
  }
}
