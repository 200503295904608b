import { deriveViewKeys } from '../protocol/keys.ts'
import type { PublishedNote } from '../protocol/memo.ts'
import { sieveHere } from '../sdk/account/scan.ts'
import { collectEvery } from './collect.ts'
import { serve } from './serve.ts'

const collect = collectEvery(1)

const sieve = async (viewKey: bigint, notes: PublishedNote[]) =>
  sieveHere(await deriveViewKeys(viewKey), notes).finally(collect)

export type SieveWorker = typeof sieve

serve(sieve)
