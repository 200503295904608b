// The files that lie beside a proving key, and must follow from it and from the circuit.
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { SHIPPED_KEYS } from '../node/paths.ts'
import { readNamedFile } from '../node/platform.ts'
import { GhostError } from '../protocol/error.ts'
import { decodeText } from '../sdk/core/text.ts'
import type { ProvingFiles } from '../sdk/prover/prover.ts'
import { withSnarkjs } from './snarkjs.ts'

export const readShippedWitnessGenerator = () => readFile(join(SHIPPED_KEYS, 'spend.wasm'))

export const verificationKeyOf = (provingKey: Uint8Array) =>
  withSnarkjs(({ zKey }) => zKey.exportVerificationKey(provingKey as never))

/** Throws unless these are what `ceremony export` writes for the key. The JSON's layout may differ, but no value. */
export async function checkKeyFiles({ provingKey, witnessGenerator }: ProvingFiles, verificationKey: Uint8Array) {
  if (!(await readShippedWitnessGenerator()).equals(witnessGenerator))
    throw new GhostError('CONFIG_INVALID', 'spend.wasm is not this release’s proving program.')
  const published = await Promise.resolve(verificationKey)
    .then(decodeText)
    .then(JSON.parse)
    .catch(() => undefined)
  if (!isDeepStrictEqual(published, await verificationKeyOf(provingKey)))
    throw new GhostError('CONFIG_INVALID', 'spend.vkey.json is not the verification key of spend.zkey.')
}

export async function checkKeyFolder(folder: string, provingKey: Uint8Array) {
  const witnessGenerator = await readNamedFile(join(folder, 'spend.wasm'), 'proving program')
  const verificationKey = await readNamedFile(join(folder, 'spend.vkey.json'), 'verification key')
  await checkKeyFiles({ provingKey, witnessGenerator }, verificationKey)
}
