import { t } from '@lingui/core/macro'
import { useState } from 'react'
import type { Address } from 'viem'
import { GhostError, parseAddress, tidy } from '../../../sdk/client/internal/basics.ts'
import { ICON_PATH, type Listing, MAX_ICON_BYTES, type Registry } from '../../../sdk/client/internal/tokens.ts'
import { check, useAction } from '../../lib/action.ts'
import { reloadListings } from '../../shared/tokens/listings.ts'
import { Button, Checkbox, Field, FileField, Form } from '../../ui/form.tsx'
import { ErrorNotice } from '../../ui/notice.tsx'

function parseOrder(input: string): number {
  const text = tidy(input).replace('−', '-') || '0'
  if (/^[+-]?\d{1,6}$/.test(text)) return Number(text)
  throw new GhostError('INVALID_INPUT', t`The order is a whole number of up to six digits.`)
}

interface Props {
  registry: Registry
  adminKey: string
  /** Absent for a new entry. */
  listing?: Listing
  onSaved(address: Address): void
  onCancel(): void
}

export function EntryForm({ registry, adminKey, listing, onSaved, onCancel }: Props) {
  const storedIcon = ICON_PATH.test(listing?.icon ?? '') ? listing?.icon : undefined
  const [typed, setTyped] = useState({
    address: listing?.address ?? '',
    category: listing?.category ?? '',
    order: String(listing?.sortOrder ?? 0),
    chain: listing?.underlyingChain ?? '',
    iconUrl: storedIcon ? '' : (listing?.icon ?? ''),
    keepIcon: true,
    enabled: listing?.enabled ?? true,
  })
  const [file, setFile] = useState<File>()
  const edit = (changes: Partial<typeof typed>) => setTyped({ ...typed, ...changes })
  const address = check(() => parseAddress(typed.address))
  const order = check(() => parseOrder(typed.order))

  const saving = useAction(async () => {
    if (!address.value || order.value === undefined) return
    const upload = file && new Uint8Array(await file.slice(0, MAX_ICON_BYTES + 1).arrayBuffer())
    await registry.save(adminKey, {
      address: address.value,
      category: tidy(typed.category) || null,
      sortOrder: order.value,
      underlyingChain: tidy(typed.chain) || null,
      enabled: typed.enabled,
      icon: upload ?? (tidy(typed.iconUrl) || (typed.keepIcon && storedIcon) || null),
    })
    await reloadListings()
    onSaved(address.value)
  })

  return (
    <Form onSubmit={saving.run}>
      <Field
        label={t`Token address`}
        value={typed.address}
        onChange={(next) => edit({ address: next })}
        error={address.error}
        disabled={!!listing}
        hint={t`Its name, symbol and decimals are read from the chain.`}
      />
      <div className="columns">
        <Field label={t`Category`} maxLength={40} value={typed.category} onChange={(category) => edit({ category })} />
        <Field
          label={t`Order`}
          value={typed.order}
          onChange={(next) => edit({ order: next })}
          error={order.error}
          hint={t`Lowest first.`}
        />
        <Field label={t`Underlying chain`} maxLength={40} value={typed.chain} onChange={(chain) => edit({ chain })} />
      </div>
      <FileField label={t`Icon file`} onFile={setFile} />
      <Field
        label={t`Or an icon’s URL`}
        value={typed.iconUrl}
        onChange={(iconUrl) => edit({ iconUrl })}
        disabled={!!file}
        hint={t`A file is PNG, JPEG, GIF, WebP or SVG, up to 1 MB. A URL is only passed on to other apps: this one shows a placeholder.`}
      />
      {storedIcon && !file && !typed.iconUrl && (
        <Checkbox
          checked={typed.keepIcon}
          onChange={(keepIcon) => edit({ keepIcon })}
        >{t`Keep the present icon`}</Checkbox>
      )}
      <Checkbox
        checked={typed.enabled}
        onChange={(enabled) => edit({ enabled })}
      >{t`Offer it in the token picker`}</Checkbox>
      <ErrorNotice error={saving.error} />
      <div className="row">
        <Button type="submit" disabled={saving.busy}>{t`Save`}</Button>
        <Button quiet onClick={onCancel}>{t`Cancel`}</Button>
      </div>
    </Form>
  )
}
