import type { Address } from 'viem'
import { NATIVE } from '../../../sdk/client/internal/network.ts'
import type { Tokens } from '../../shared/tokens/tokens.tsx'

/** The token that a form names, or else the first that the account holds. */
export const chosenToken = (tokens: Tokens, named: string, balances: Map<Address, bigint>) =>
  tokens.find(named) ??
  tokens.at((tokens.shown.find(({ address }) => balances.has(address)) ?? tokens.shown[0])?.address ?? NATIVE)
