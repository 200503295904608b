import { t } from '@lingui/core/macro'
import type { Hex } from 'viem'
import type { SentTransaction } from '../../../sdk/client/internal/network.ts'
import {
  type Launch,
  type LaunchStep,
  parseDecimals,
  parseTokenName,
  parseTokenSymbol,
} from '../../../sdk/client/internal/tokens.ts'
import { check } from '../../lib/action.ts'
import { networkStored } from '../../shared/runtime.ts'
import { parseTypedSupply } from '../../ui/amounts.ts'

export interface DeployDraft {
  step: number
  name: string
  symbol: string
  decimals: string
  supply: string
  method: 'random' | 'own' | 'mined'
  randomNonce: bigint
  ownSalt: string
  prefix: string
  suffix: string
  leadingZeros: string
  matchCase: boolean
  /** `job` names what the salt was mined for. With anything else it gives another address. */
  mined?: { job: string; salt: Hex }
  /** Fixed at the review. From then on, only the chain says how far it has come. */
  launch?: Launch
  /** Once it has been seen finished, a later change of owner must not make it look failed. */
  isFinished?: boolean
  sent?: SentTransaction & { step: LaunchStep }
}

// In localStorage: a mined salt or a half-deployed token must outlast its tab.
export const draft = networkStored<DeployDraft>('localStorage', 'deploy-draft-v1', {
  step: 0,
  name: '',
  symbol: '',
  decimals: '18',
  supply: '',
  method: 'random',
  randomNonce: 0n,
  ownSalt: '',
  prefix: '',
  suffix: '',
  leadingZeros: '',
  matchCase: false,
})

export const stepsOf = ({ supply }: Launch): LaunchStep[] =>
  supply > 0n ? ['deploy', 'enable', 'mint'] : ['deploy', 'enable']

export function checkDetails(typed: DeployDraft) {
  const name = check(() => parseTokenName(typed.name))
  const symbol = check(() => parseTokenSymbol(typed.symbol))
  const decimals = check(() => parseDecimals(typed.decimals))
  const unit = { decimals: decimals.value ?? 18, symbol: symbol.value ?? t`tokens` }
  const supply = check(() =>
    typed.supply.trim() ? parseTypedSupply(typed.supply, unit.decimals, { allowZero: true }) : 0n,
  )
  const details =
    name.value && symbol.value && decimals.value !== undefined && supply.value !== undefined
      ? { name: name.value, symbol: symbol.value, decimals: decimals.value, supply: supply.value }
      : undefined
  return {
    details,
    unit,
    errors: { name: name.error, symbol: symbol.error, decimals: decimals.error, supply: supply.error },
  }
}
