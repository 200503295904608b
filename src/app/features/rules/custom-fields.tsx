import { t } from '@lingui/core/macro'
import { useQuery } from '@tanstack/react-query'
import { contractAddresses, deployment } from '../../../../config.ts'
import { parseAddress } from '../../../sdk/client/internal/basics.ts'
import { builtInKindOf, listedPolicies, paramFields } from '../../../sdk/client/internal/policies.ts'
import { check } from '../../lib/action.ts'
import { connection } from '../../shared/runtime.ts'
import { Field, Select } from '../../ui/form.tsx'
import { shorten } from '../../ui/values.tsx'
import type { TypedRule } from './typed-rule.ts'

export interface FieldsProps {
  typed: TypedRule
  edit(changes: Partial<TypedRule>): void
}

const listingText = (name: string, lister: string) => t`${name}, listed by ${lister}`
const valueLabel = (number: number) => t`Value ${number}`

export function CustomFields({ typed, edit }: FieldsProps) {
  const { data = [] } = useQuery({
    queryKey: ['listed-policies'],
    queryFn: () => listedPolicies(connection),
    enabled: !!contractAddresses.POLICY_REGISTRY_ADDRESS,
  })
  const listings = data.filter(({ policy }) => !builtInKindOf(deployment, policy))
  const chosen = listings.findIndex(
    ({ policy, paramTypes }) => policy === typed.policyId && paramTypes === typed.paramTypes,
  )
  const fields = typed.paramTypes ? paramFields(typed.paramTypes) : undefined
  function choose(position: string) {
    const listing = listings[Number(position)]
    edit({ policyId: listing?.policy ?? '', paramTypes: listing?.paramTypes ?? '', values: [] })
  }
  return (
    <>
      {listings.length > 0 && (
        <Select
          label={t`Listed policies (anyone can list one)`}
          value={String(chosen)}
          onChange={choose}
          options={[
            ['-1', t`None of these`],
            ...listings.map(({ name, lister }, at): [string, string] => [
              String(at),
              listingText(name, shorten(lister)),
            ]),
          ]}
        />
      )}
      <Field
        label={t`Policy’s address`}
        placeholder="0x…"
        value={typed.policyId}
        onChange={(policyId) => edit({ policyId, paramTypes: '' })}
        error={check(() => parseAddress(typed.policyId)).error}
      />
      {fields?.map(({ name, type }, at) => (
        <Field
          key={name || at}
          label={name || valueLabel(at + 1)}
          hint={type}
          value={typed.values[at] ?? ''}
          onChange={(text) =>
            edit({ values: fields.map((_, other) => (other === at ? text : (typed.values[other] ?? ''))) })
          }
        />
      ))}
      {!fields && (
        <Field
          label={t`Parameters`}
          rows={3}
          placeholder="0x…"
          hint={t`ABI-encoded, as the policy reads them.`}
          value={typed.params}
          onChange={(params) => edit({ params })}
        />
      )}
    </>
  )
}
