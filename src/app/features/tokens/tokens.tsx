import { useQuery } from '@tanstack/react-query'
import type { Address } from 'viem'
import { useAccount } from 'wagmi'
import { chainConfig, tokenConfigs } from '../../../../config.ts'
import type { PoolView } from '../../../sdk/account/view.ts'
import { NATIVE, type Token } from '../../../sdk/deployment.ts'
import { publicBalance } from '../../../sdk/tokens/state.ts'
import { connection, networkStored, POLL_MILLISECONDS, scanner } from '../../runtime.ts'
import { Select } from '../../ui/form.tsx'
import { shorten } from '../../ui/values.tsx'

export interface AppToken extends Token {
  /** Whether the deployment's settings name it. Anyone can deploy one that they do not, under any name. */
  listed: boolean
}

const added = networkStored('localStorage', 'tokens-v1', { addresses: [] as Address[] })

export const addToken = (address: Address) =>
  added.update({ addresses: [...new Set([...added.get().addresses, address])] })
export const hideToken = (address: Address) =>
  added.update({ addresses: added.get().addresses.filter((other) => other !== address) })

export const usePool = () =>
  useQuery({ queryKey: ['pool'], queryFn: () => scanner.pool(), refetchInterval: POLL_MILLISECONDS })

/** `shown` are the listed tokens and the user's own choices. */
export function useTokens(pool: PoolView | undefined) {
  const { addresses } = added.useValue()
  const { address: wallet } = useAccount()
  const listed = Object.values(tokenConfigs).map((token): AppToken => ({ ...token, listed: true }))
  const unlisted = [{ ...chainConfig.nativeCurrency, address: NATIVE, deployer: NATIVE }, ...(pool?.tokens ?? [])]
    .filter(({ address }) => !listed.some((token) => token.address === address))
    .map((token) => ({ ...token, listed: false }))
  const shown: AppToken[] = [
    ...listed,
    ...unlisted.filter(({ address, deployer }) => addresses.includes(address) || deployer === wallet),
  ]
  const find = (address: string): AppToken | undefined =>
    [...listed, ...unlisted].find((token) => token.address === address)
  return {
    shown,
    find,
    isShown: (address: Address) => shown.some((token) => token.address === address),
    /** A reorg can take away the token of a stored operation. */
    at: (address: Address): AppToken =>
      find(address) ?? { address, name: 'Unknown token', symbol: 'base units', decimals: 0, listed: false },
  }
}

export function usePublicBalance(token: Address) {
  const { address } = useAccount()
  return useQuery({
    queryKey: ['balance', token, address],
    queryFn: () => publicBalance(connection, token, address as Address),
    enabled: !!address,
    refetchInterval: POLL_MILLISECONDS,
  })
}

export const tokenLabel = ({ symbol, name, listed, address }: AppToken) =>
  `${symbol} · ${listed ? name : `unlisted, ${shorten(address)}`}`

export function TokenSelect({
  tokens,
  value,
  onChange,
}: {
  tokens: AppToken[]
  value: Address
  onChange(token: string): void
}) {
  return (
    <Select
      label="Token"
      value={value}
      onChange={onChange}
      options={tokens.map((token) => [token.address, tokenLabel(token)])}
    />
  )
}
