import { useAccount } from 'wagmi'
import { createSignal } from '../../lib/signal.ts'
import { usePool } from '../tokens/tokens.tsx'
import { keystores } from './accounts.ts'

const hasActed = createSignal(false)
for (const event of ['pointerdown', 'keydown', 'input'])
  addEventListener(event, () => hasActed.set(true), { once: true })

/** The pool can be many megabytes, so it is not loaded until a visitor interacts, or has a wallet or an account. */
export function usePoolUnlessOnlyLooking() {
  const signs = [hasActed.useValue(), useAccount().address, keystores.useValue().length]
  return usePool(signs.some(Boolean))
}
