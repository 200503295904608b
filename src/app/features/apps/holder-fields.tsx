import { t } from '@lingui/core/macro'
import { decodePrivateAddress, encodePrivateAddress } from '../../../sdk/client/internal/accounts.ts'
import { GhostError, parseList, tidy } from '../../../sdk/client/internal/basics.ts'
import { LINK, MAX_HOLDERS, SELF } from '../../../sdk/client/internal/transfers.ts'
import { check } from '../../lib/action.ts'
import { Choices, Field } from '../../ui/form.tsx'

export interface TypedHolders {
  holder: 'me' | 'addresses' | 'link'
  to: string
  links: string
}

const invalid = (message: string) => new GhostError('INVALID_INPUT', message)

/** One entry for each note, as an `issue` request takes them. */
export function holdersOf({ holder, to, links }: TypedHolders, most: number): string[] {
  if (holder === 'me') return [SELF]
  if (holder === 'link') {
    const count = most === 1 ? 1 : /^\d{1,3}$/.test(tidy(links)) ? Number(tidy(links)) : 0
    if (count < 1 || count > most) throw invalid(t`Enter a whole number from 1 to ${most}.`)
    return Array(count).fill(LINK)
  }
  // Mail programs wrap an address over several lines, so only a new `ghost1` starts the next one.
  const joined = to.replace(/([a-z0-9]{8})\s+(?!ghost|0x|\d+[.)]\s)(?=[a-z0-9])/gi, '$1')
  const addresses = parseList(joined, (text) => encodePrivateAddress(decodePrivateAddress(text)))
  if (addresses.length === 0) throw invalid(t`Enter a private address.`)
  if (addresses.length > most)
    throw invalid(most === 1 ? t`Enter one private address.` : t`Enter at most ${most} at a time.`)
  const twice = addresses.findIndex((address, at) => addresses.indexOf(address) < at)
  const position = twice + 1
  if (twice >= 0) throw invalid(t`Number ${position} in the list is there twice.`)
  return addresses
}

interface Props {
  typed: TypedHolders
  edit(changes: Partial<TypedHolders>): void
  many?: boolean
  withLinks?: boolean
}

export function HolderFields({ typed, edit, many, withLinks }: Props) {
  const most = many ? MAX_HOLDERS : 1
  const { error } = check(() => holdersOf(typed, most))
  const options = {
    me: t`Me`,
    addresses: many ? t`Private addresses` : t`A private address`,
    ...(withLinks && { link: t`Whoever gets a link` }),
  }
  return (
    <>
      <Choices
        label={t`For`}
        value={typed.holder}
        onChange={(holder) => edit({ holder })}
        options={options as Record<TypedHolders['holder'], string>}
      />
      {typed.holder === 'addresses' && (
        <Field
          label={many ? t`Their private addresses` : t`Their private address`}
          placeholder="ghost1…"
          rows={many ? 5 : 3}
          value={typed.to}
          onChange={(to) => edit({ to })}
          error={error}
          hint={many && t`One on each line, up to ${most}. Each takes a transaction.`}
        />
      )}
      {typed.holder === 'link' && many && (
        <Field
          label={t`Number of links`}
          inputMode="numeric"
          value={typed.links}
          onChange={(links) => edit({ links })}
          error={error}
          hint={t`Each takes a transaction.`}
        />
      )}
    </>
  )
}
