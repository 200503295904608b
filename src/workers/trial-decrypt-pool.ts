import { type TrialDecrypt, trialDecryptHere } from '../sdk/account/scan.ts'
import { CORES, connectWorker } from './connect.ts'
import type { SieveWorker } from './trial-decrypt.ts'

/** Below this, starting a worker costs more than it saves. */
const FEWEST_NOTES = 1024
const MOST_HELPERS = 8
const IDLE_MILLISECONDS = 1000

const startHelper = () =>
  connectWorker<SieveWorker>(
    new Worker(new URL('./trial-decrypt.ts', import.meta.url), { type: 'module' }),
    'balance scanner',
  )

let helpers: ReturnType<typeof startHelper>[] | undefined
let dismissal: ReturnType<typeof setTimeout> | undefined

function dismiss() {
  for (const { end } of helpers ?? []) end()
  helpers = undefined
}

/** Splits the notes among one worker for each core. If a worker fails, this thread decrypts its share. */
export const trialDecryptOnEveryCore: TrialDecrypt = async (keys, notes) => {
  if (notes.length < FEWEST_NOTES || typeof Worker === 'undefined') return trialDecryptHere(keys, notes)
  clearTimeout(dismissal)
  helpers ??= Array.from({ length: Math.min(CORES, MOST_HELPERS) }, startHelper)
  const share = Math.ceil(notes.length / helpers.length)
  const found = helpers.map(async ({ guard, remote }, index) => {
    const part = notes.slice(index * share, (index + 1) * share).map(({ leaf, tag, memo }) => ({ leaf, tag, memo }))
    // The helper derives its own memo key, and the account's spend key stays on this thread.
    const positions = await guard(remote(keys.viewKey, part)).catch(() => trialDecryptHere(keys, part))
    return positions.map((position) => index * share + position)
  })
  try {
    return (await Promise.all(found)).flat()
  } finally {
    dismissal = setTimeout(dismiss, IDLE_MILLISECONDS)
  }
}
