import { useEffect, useState } from 'react'
import type { Address } from 'viem'
import {
  adoptWalletTransfer,
  fromReleasedMint,
  type PlannedWalletTransfer,
  planWalletTransfer,
  type Sendable,
  unfinishedMints,
  type WalletTransfer,
} from '../../../sdk/client/internal/wallet-transfers.ts'
import { check, useAction } from '../../lib/action.ts'
import { networkStored, services } from '../../shared/runtime.ts'

/** The first release kept a pending mint here. */
const releasedMint = networkStored<{ sent?: unknown }>('sessionStorage', 'mint-v1', {})

/** Unfinished mints that the user gave up. The SDK still remembers them, and continues one that is asked for again. */
const givenUp = networkStored('localStorage', 'given-up-mints-v1', { ids: [] as string[] })

async function findUnfinished(sender: Address, token: Address) {
  const released = releasedMint.get().sent ? check(() => fromReleasedMint(releasedMint.get())).value : undefined
  if (released) await adoptWalletTransfer(services, released).then(releasedMint.clear)
  return (await unfinishedMints(services, sender, token)).find(({ id }) => !givenUp.get().ids.includes(id))
}

type MintState =
  | { step: 'form'; minted?: bigint }
  | { step: 'review'; planned: PlannedWalletTransfer }
  | { step: 'send'; planned: Sendable; confirmed: boolean }

/** Takes a mint from its form through the review to the chain. It opens on an unfinished mint, if there is one. */
export function useMint(sender: Address, token: Address) {
  const [state, setState] = useState<MintState>({ step: 'form' })
  useEffect(() => {
    // A failure here is harmless: planning an equal mint finds the unfinished one too, or reports why it cannot.
    findUnfinished(sender, token).then(
      (transfer) =>
        transfer &&
        setState((now) => (now.step === 'form' ? { step: 'send', planned: { transfer }, confirmed: false } : now)),
      () => {},
    )
  }, [sender, token])
  const reviewing = useAction(async (_, order: { to: string; amount: bigint; discardDamaged: boolean }) => {
    setState({ step: 'form' })
    setState({ step: 'review', planned: await planWalletTransfer(services, { kind: 'mint', sender, token, ...order }) })
  })
  function giveUp({ id }: WalletTransfer) {
    givenUp.update({ ids: [...givenUp.get().ids, id] })
    setState({ step: 'form' })
  }
  return {
    state,
    reviewing,
    confirm: (planned: Sendable) => setState({ step: 'send', planned, confirmed: true }),
    showForm: (minted?: bigint) => setState({ step: 'form', minted }),
    giveUp,
  }
}
