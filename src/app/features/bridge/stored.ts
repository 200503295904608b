// The home page loads this file, so it holds no more than the records themselves.
import { networkStored } from '../../shared/runtime.ts'

type Records = { list: { closed?: boolean }[] }

/** Not encrypted, and not any account's: all of it is public on the chains. */
export const storedTransfers = networkStored<Records>('localStorage', 'bridge-v2', { list: [] })

/** The first release's list. The bridge page moves its entries to the new one. */
export const releasedTransfers = networkStored<Records>('localStorage', 'bridge-v1', { list: [] })

export const useHasOpenTransfer = () =>
  [...storedTransfers.useValue().list, ...releasedTransfers.useValue().list].some((entry) => !entry?.closed)
