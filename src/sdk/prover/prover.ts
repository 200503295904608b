import { sha256Hex } from '../../protocol/bytes.ts'
import { GhostError } from '../../protocol/error.ts'
import type { Proof, Witness } from '../../protocol/spend.ts'
import type { Connection } from '../chain/connection.ts'
import { cancellable, onceSuccessful } from '../core/async.ts'
import { download, type LoadOptions } from '../core/fetch.ts'
import { GhostRedemptionVerifier } from '../generated/abis.ts'
import { type Store, tolerantStore } from '../storage/store.ts'

/** About ten times the size of the proving key. */
const MAX_PROVING_FILE_BYTES = 50_000_000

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
  witness: Witness,
  files: ProvingFiles,
  onProgress: (progress: ProofProgress) => void,
  signal?: AbortSignal,
) => Promise<Proof>

export type FileLoader = (url: URL, name: string, options?: LoadOptions) => Promise<Uint8Array>

export interface Prover {
  /** Loads the proving files, and throws unless they are the ones that the vault's verifier was built from. */
  check(options?: ProofOptions): Promise<ProvingFiles>
  prove(witness: Witness, options?: ProofOptions): Promise<Proof>
}

type HashName = 'provingKeyHash' | 'witnessGeneratorHash'

/** The SHA-256 of a file that the vault's verifier was built from. */
export const verifierHash = ({ client, network }: Connection, functionName: HashName) =>
  client.readContract({
    abi: GhostRedemptionVerifier,
    address: network.deployment.contractAddresses.GHOST_REDEMPTION_VERIFIER_ADDRESS,
    functionName,
  })

/** `directory` is the URL of the folder with `spend.zkey` and `spend.wasm`. */
export function createProver(
  connection: Connection,
  directory: URL,
  cache: Store,
  backend: ProofBackend,
  load: FileLoader = download,
): Prover {
  const store = tolerantStore(cache)
  let reportDownload: ProofOptions['onProgress']

  async function loadFile(file: string, name: string, functionName: HashName, onProgress?: (fraction: number) => void) {
    const expected = await verifierHash(connection, functionName)
    const key = `zk-v1/${expected}`
    const cached = await store.get(key)
    if (cached && (await sha256Hex(cached)) === expected) return cached
    const bytes = await load(new URL(file, directory), name, { maxBytes: MAX_PROVING_FILE_BYTES, onProgress })
    if ((await sha256Hex(bytes)) !== expected) {
      throw new GhostError(
        'PROVING_KEY_MISMATCH',
        `The ${name} that was loaded is not the one that the vault’s verifier was built from, so it could not reveal what you commit.`,
        { retryable: true },
      )
    }
    await store.set(key, bytes)
    return bytes
  }

  const loadKey = onceSuccessful(() =>
    loadFile('spend.zkey', 'proving key', 'provingKeyHash', (fraction) =>
      reportDownload?.({ stage: 'loading-key', fraction }),
    ),
  )
  const loadGenerator = onceSuccessful(() => loadFile('spend.wasm', 'proving program', 'witnessGeneratorHash'))

  async function check({ signal, onProgress }: ProofOptions = {}): Promise<ProvingFiles> {
    reportDownload = onProgress
    onProgress?.({ stage: 'loading-key' })
    try {
      const [provingKey, witnessGenerator] = await cancellable(Promise.all([loadKey(), loadGenerator()]), signal)
      return { provingKey, witnessGenerator }
    } finally {
      reportDownload = undefined
    }
  }

  return {
    check,
    async prove(witness, { signal, onProgress = () => {} } = {}) {
      const files = await check({ signal, onProgress })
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
