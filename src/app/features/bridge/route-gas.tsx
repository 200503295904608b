import { t } from '@lingui/core/macro'
import { useQuery } from '@tanstack/react-query'
import type { Address } from 'viem'
import {
  type Bridge,
  chooseRouteGas,
  GAS_CHOICES,
  gasWarnings,
  type RouteGas,
  returnGasWarnings,
  type Side,
} from '../../../sdk/client/internal/bridge.ts'
import { sdkText } from '../../lib/sdk-text.ts'
import { networkStored } from '../../shared/runtime.ts'
import { countText } from '../../ui/amounts.ts'
import { Select } from '../../ui/form.tsx'
import { Fold } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'

/** By token and domain. It outlasts a reload between the two steps, since a mirror fits only the gas that it was made with. */
const storedGas = networkStored<Record<string, string[]>>('localStorage', 'route-gas-v1', {})

export function useRouteGas(token: Address, { domain }: Side) {
  const key = `${token}/${domain}`
  const stored = storedGas.useValue()[key]
  const [deliveryGas, returnGas] = [0, 1].map((at) => GAS_CHOICES.find((gas) => String(gas) === stored?.[at]))
  const set = (gas: RouteGas) => storedGas.update({ [key]: [String(gas.deliveryGas), String(gas.returnGas)] })
  return [{ deliveryGas, returnGas }, set] as const
}

function gasText(gas: bigint) {
  const amount = countText(gas)
  return t`${amount} gas`
}

interface Props {
  bridge: Bridge
  remote: Side
  gas: RouteGas
  onChange(gas: RouteGas): void
}

/** The gas that a new route's messages pay for, in each direction. */
export function RouteGasFields({ bridge, remote, gas, onChange }: Props) {
  const { data, error, refetch } = useQuery({
    queryKey: ['route-gas', remote.domain],
    queryFn: () => chooseRouteGas(bridge, remote),
  })
  if (!data) return <ErrorNotice background error={error} onRetry={refetch} />
  const directions = [
    { name: 'deliveryGas', chainName: remote.chain.name, ...data.out, gas: gas.deliveryGas ?? data.out.gas },
    { name: 'returnGas', chainName: bridge.home.chain.name, ...data.back, gas: gas.returnGas ?? data.back.gas },
  ]
  const isCustomReturn = (gas.returnGas ?? data.back.gas) !== data.back.gas
  const warnings = [
    ...gasWarnings(...directions.map((direction) => direction.gas)),
    ...returnGasWarnings(isCustomReturn),
  ]
  return (
    <Fold title={t`Gas for deliveries`} open={!!(warnings[0] || gas.deliveryGas || gas.returnGas)}>
      <p className="hint">{t`Every transfer pays for this much gas on the chain where it arrives. It cannot be changed later.`}</p>
      {directions.map(({ name, chainName, isFixed, gas: chosen }) => {
        const amount = gasText(chosen)
        return isFixed ? (
          <p
            key={name}
          >{t`A delivery on ${chainName} gets ${amount}. This deployment’s factory cannot set another amount.`}</p>
        ) : (
          <Select
            key={name}
            label={t`A delivery on ${chainName}`}
            value={String(chosen)}
            onChange={(next) => onChange({ ...gas, [name]: BigInt(next) })}
            options={GAS_CHOICES.map((choice) => [String(choice), gasText(choice)])}
          />
        )
      })}
      {warnings.length > 0 && (
        <Notice tone="warning">
          {warnings.map((warning) => (
            <p key={warning}>{sdkText(warning)}</p>
          ))}
        </Notice>
      )}
    </Fold>
  )
}
