import { deriveViewKeys } from '../protocol/keys.ts'
import type { PublishedNote } from '../protocol/memo.ts'
import { trialDecryptHere } from '../sdk/account/scan.ts'
import { collectEvery } from './collect.ts'
import { serve } from './serve.ts'

const collect = collectEvery(1)

const trialDecrypt = async (viewKey: bigint, notes: PublishedNote[]) =>
  trialDecryptHere(await deriveViewKeys(viewKey), notes).finally(collect)

export type SieveWorker = typeof trialDecrypt

serve(trialDecrypt)
