// How far a chain's validator has signed.
import * as z from 'zod/mini'
import { requestJson } from '../../service/request.ts'
import type { Side } from './sides.ts'

const TIMEOUT_MILLISECONDS = 4000
/** Where a validator writes its newest index on Amazon S3, and on Google Cloud Storage. */
const INDEX_FILES = ['/checkpoint_latest_index.json', '/gcsLatestIndexKey']

const knownFiles = new WeakMap<Side, string>()

/** The newest index that the validator has signed, or -1. It is asked for no message in particular. */
export async function signedUpTo(side: Side): Promise<number> {
  if (!side.checkpointUrl) return -1
  const validator = { name: 'validator', url: side.checkpointUrl, timeout: TIMEOUT_MILLISECONDS }
  const known = knownFiles.get(side)
  // A bucket answers 403 or 404 for a missing file, and a browser may hide either, so any failure means the other name.
  for (const file of known ? [known] : INDEX_FILES) {
    try {
      const index = await requestJson(validator, file, z.int(), { attempts: 1 })
      knownFiles.set(side, file)
      return index
    } catch {
      knownFiles.delete(side)
    }
  }
  return -1
}
