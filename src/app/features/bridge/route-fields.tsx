import type { Address } from 'viem'
import type { Bridge, WarpRoute } from '../../../sdk/client/internal/bridge.ts'
import { TokenPicker } from '../../shared/tokens/token-picker.tsx'
import { onlyTokens, type Tokens } from '../../shared/tokens/tokens.tsx'
import { Select } from '../../ui/form.tsx'

export interface TypedRoute {
  token: string
  domain: number
}

/** The route that was chosen, or else the nearest that exists. */
export function chosenRoute(routes: WarpRoute[], { token, domain }: TypedRoute): WarpRoute {
  const there = routes.filter((route) => route.domain === domain)
  const among = there.length > 0 ? there : routes
  return among.find((route) => route.token === token) ?? (among[0] as WarpRoute)
}

interface Props {
  bridge: Bridge
  routes: WarpRoute[]
  route: WarpRoute
  tokens: Tokens
  label: string
  held?: Map<Address, bigint>
  onChange(typed: TypedRoute): void
}

export function RouteFields({ bridge, routes, route, tokens, label, held, onChange }: Props) {
  const { token, domain } = route
  const reachable = bridge.remotes.filter((side) => routes.some((other) => other.domain === side.domain))
  return (
    <>
      <Select
        label={label}
        value={String(domain)}
        onChange={(next) => onChange({ token, domain: Number(next) })}
        options={reachable.map((side) => [String(side.domain), side.chain.name])}
      />
      <TokenPicker
        tokens={onlyTokens(
          tokens,
          routes.flatMap((other) => (other.domain === domain ? other.token : [])),
        )}
        token={tokens.at(token)}
        held={held}
        onChange={(next) => onChange({ token: next, domain })}
      />
    </>
  )
}
