import { t } from '@lingui/core/macro'
import { useState } from 'react'
import { parseRelayerUrl } from '../../sdk/client/internal/transfers.ts'
import { check } from '../lib/action.ts'
import { chain } from '../shared/runtime.ts'
import { Button, Choices, Field, Form, Select } from '../ui/form.tsx'
import { Notice } from '../ui/notice.tsx'
import { amountText } from '../ui/values.tsx'
import { preferred, type Route, siteRelayer } from './route.ts'

interface Props {
  route: Route
  onChange(route: Route): void
}

function OtherRelayer({ route, onChange }: Props) {
  const [text, setText] = useState(route.url)
  const url = check(() => parseRelayerUrl(text))
  function use() {
    if (!url.value) return
    preferred.update({ url: url.value })
    onChange({ ...route, url: url.value })
  }
  return (
    <Form onSubmit={use}>
      <Notice tone="warning">
        <p>{t`A relayer sees your IP address beside what it sends, and names its own fee. It cannot take or redirect the money. Use one that you trust with that.`}</p>
      </Notice>
      <Field
        label={t`Relayer’s web address`}
        placeholder="https://…"
        inputMode="url"
        value={text}
        onChange={setText}
        error={url.error}
        action={<Button type="submit">{t`Use`}</Button>}
      />
    </Form>
  )
}

export function RouteChoice({ route, onChange }: Props) {
  const options = {
    ...(siteRelayer && { relayer: t`This site’s relayer` }),
    other: t`Another relayer`,
    wallet: t`My own wallet`,
  }
  function choose(by: Route['by']) {
    if (by === 'relayer') preferred.clear()
    // The next relayer may give less.
    onChange({ ...route, by, gasDrop: 0n })
  }
  return (
    <>
      <Choices
        label={t`Send it through`}
        value={route.by}
        onChange={choose}
        options={options as Record<Route['by'], string>}
      />
      {route.by === 'other' && <OtherRelayer route={route} onChange={onChange} />}
    </>
  )
}

const GAS_DROP_SIZES = 3

/** Only powers of ten are offered: the amount is public, and an odd one would mark its owner's reveals. */
export function GasDropChoice({ route, onChange, most }: Props & { most: bigint }) {
  const digits = most > 0n ? String(most).length : 0
  const sizes = Array.from({ length: digits }, (_, power) => 10n ** BigInt(power)).slice(-GAS_DROP_SIZES)
  const choices = [...new Set([...sizes, route.gasDrop])].filter(Boolean)
  if (choices.length === 0) return null
  return (
    <div className="stack tight">
      <Select
        label={t`Gas drop (optional)`}
        value={String(route.gasDrop)}
        onChange={(size) => onChange({ ...route, gasDrop: BigInt(size) })}
        options={[
          ['0', t`None`],
          ...choices.map((size): [string, string] => [String(size), amountText(size, chain.nativeCurrency)]),
        ]}
      />
      <p className="hint">{t`Coin sent along, so that a new address can move what it receives. Its price joins the fee.`}</p>
    </div>
  )
}
