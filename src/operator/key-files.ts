// The files that lie beside a proving key, and must follow from it and from the circuit.
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { SHIPPED_KEYS } from '../node/paths.ts'
import { readNamedFile } from '../node/platform.ts'
import type { Circuit } from '../protocol/circuits.ts'
import { GhostError } from '../protocol/error.ts'
import { decodeText } from '../sdk/core/text.ts'
import type { ProvingFiles } from '../sdk/prover/prover.ts'
import { withSnarkjs } from './snarkjs.ts'

export const readShippedWitnessGenerator = (circuit: Circuit = 'spend') =>
  readFile(join(SHIPPED_KEYS, `${circuit}.wasm`))

export const verificationKeyOf = (provingKey: Uint8Array) =>
  withSnarkjs(({ zKey }) => zKey.exportVerificationKey(provingKey as never))

/** Throws unless these are what `ceremony export` writes for the key. The JSON's layout may differ, but no value. */
export async function checkKeyFiles(
  { provingKey, witnessGenerator }: ProvingFiles,
  verificationKey: Uint8Array,
  circuit: Circuit = 'spend',
) {
  if (!(await readShippedWitnessGenerator(circuit)).equals(witnessGenerator))
    throw new GhostError('CONFIG_INVALID', `${circuit}.wasm is not this release’s proving program.`)
  const published = await Promise.resolve(verificationKey)
    .then(decodeText)
    .then(JSON.parse)
    .catch(() => undefined)
  if (!isDeepStrictEqual(published, await verificationKeyOf(provingKey)))
    throw new GhostError('CONFIG_INVALID', `${circuit}.vkey.json is not the verification key of ${circuit}.zkey.`)
}

export async function checkKeyFolder(folder: string, provingKey: Uint8Array, circuit: Circuit = 'spend') {
  const witnessGenerator = await readNamedFile(join(folder, `${circuit}.wasm`), 'proving program')
  const verificationKey = await readNamedFile(join(folder, `${circuit}.vkey.json`), 'verification key')
  await checkKeyFiles({ provingKey, witnessGenerator }, verificationKey, circuit)
}
