import type { Address } from 'viem'
import type { Minter, TokenState } from '../../../sdk/client/internal/issuing.ts'
import type { AppToken } from '../../shared/tokens/tokens.tsx'

export interface ConsoleProps {
  token: AppToken
  state: TokenState
  /** Undefined until they have been read. */
  minters: Minter[] | undefined
  /** The owner, or one of the minters. */
  wallet: Address
}
