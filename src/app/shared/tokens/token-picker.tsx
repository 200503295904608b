import { t } from '@lingui/core/macro'
import { Link } from '@tanstack/react-router'
import { ChevronDown } from 'lucide-react'
import { useId, useState } from 'react'
import { Autocomplete, Input, Label, ListBox, ListBoxItem, SearchField } from 'react-aria-components'
import type { Address } from 'viem'
import { parseAddress, tidy } from '../../../sdk/client/internal/basics.ts'
import { check } from '../../lib/action.ts'
import { displayAmount, shortenAmount } from '../../ui/amounts.ts'
import { Modal } from '../../ui/dialog.tsx'
import { Button } from '../../ui/form.tsx'
import { registry, useListings } from './listings.ts'
import { CopyWarning, TokenLine } from './token-line.tsx'
import { type AppToken, addPrivateToken, addToken, type Tokens, usePublicBalance } from './tokens.tsx'

const MAX_RESULTS = 100

interface Props {
  tokens: Tokens
  token: AppToken
  /** The balances of a form that spends in private. They are offered even if the registry no longer does. */
  held?: Map<Address, bigint>
  onChange(token: Address): void
}

function search({ tokens, token: chosen, held }: Props, query: string, category: string) {
  if (/^0x[0-9a-f]{40}/i.test(query)) {
    const { value: address, error } = check(() => parseAddress(query))
    const found = tokens.find(address ?? '')
    return {
      found: found ? [found] : [],
      empty: error ?? t`There is no ghost token at this address that can be used here.`,
    }
  }
  const isOffered = ({ listing, address }: AppToken) =>
    listing?.enabled !== false || address === chosen.address || held?.has(address)
  const matches = ({ symbol, name, address }: AppToken) =>
    [symbol, name].some((text) => text.toLowerCase().includes(query.toLowerCase())) ||
    (/^0x/i.test(query) && address.toLowerCase().startsWith(query.toLowerCase()))
  const found = tokens.shown.filter(
    (token) => (query ? matches(token) : isOffered(token)) && (!category || token.listing?.category === category),
  )
  return { found, empty: t`No token matches. To add any other, paste its address.` }
}

/** The private balance in a form that spends it, and otherwise the wallet's. */
function Balance({ tokens, token, held }: Omit<Props, 'onChange'>) {
  const inWallet = usePublicBalance(token.address, !held && tokens.isWatched(token.address)).data
  const amount = held ? (held.get(token.address) ?? 0n) : inWallet
  if (amount === undefined) return null
  const short = shortenAmount(amount, token.decimals)
  return (
    <span className={amount > 0n ? 'figure' : 'figure muted'}>
      {displayAmount(short, token.decimals)}
      {short < amount && '…'}
    </span>
  )
}

function Choices(props: Props) {
  const { tokens, held } = props
  const [text, setText] = useState('')
  const [category, setCategory] = useState('')
  const { error } = useListings()
  const categories = new Set(tokens.shown.flatMap(({ listing }) => (listing?.enabled && listing.category) || []))
  const { found, empty } = search(props, tidy(text), category)
  const isHeld = ({ address }: AppToken) => Number(!!held?.has(address))
  const offered = found.toSorted((a, b) => isHeld(b) - isHeld(a)).slice(0, MAX_RESULTS)
  const more = found.length - offered.length
  function choose(address: Address) {
    if (!tokens.isPublic(address)) (held ? addPrivateToken : addToken)(address)
    props.onChange(address)
  }
  return (
    <Autocomplete inputValue={text} onInputChange={setText}>
      <SearchField className="field" autoFocus maxLength={200}>
        <Label>{t`Search, or paste an address`}</Label>
        <Input />
      </SearchField>
      {categories.size > 0 && (
        <fieldset className="row chips" aria-label={t`Category`}>
          {['', ...categories].map((name) => (
            <Button key={name} small aria-pressed={name === category} onClick={() => setCategory(name)}>
              {name || t`All`}
            </Button>
          ))}
        </fieldset>
      )}
      <ListBox className="options token-list" aria-label={t`Tokens`} onAction={(key) => choose(key as Address)}>
        {offered.map((token) => (
          <ListBoxItem key={token.address} id={token.address} textValue={token.symbol}>
            <TokenLine token={token} />
            <Balance tokens={tokens} token={token} held={held} />
          </ListBoxItem>
        ))}
      </ListBox>
      <p className="hint" role="status">
        {found.length === 0 && empty}
        {more > 0 && t`${more} more: search to find them.`}{' '}
        {error && t`The token registry does not answer, so this list may be out of date.`}
      </p>
      {registry && <Link to="/admin" className="hint">{t`Edit the list (operators)`}</Link>}
    </Autocomplete>
  )
}

export function TokenPicker(props: Props) {
  const id = useId()
  const [isOpen, setOpen] = useState(false)
  function choose(address: Address) {
    setOpen(false)
    props.onChange(address)
  }
  return (
    <div className="field">
      <label htmlFor={id}>{t`Token`}</label>
      <button
        type="button"
        id={id}
        className="picker"
        aria-haspopup="dialog"
        aria-describedby={`${id}-value`}
        onClick={() => setOpen(true)}
        onKeyDown={(event) => {
          if (event.key !== 'ArrowDown') return
          event.preventDefault()
          setOpen(true)
        }}
      >
        <span id={`${id}-value`}>
          <TokenLine token={props.token} />
        </span>
        <ChevronDown size={18} aria-hidden />
      </button>
      <CopyWarning token={props.token} />
      {isOpen && (
        <Modal title={t`Choose a token`} onClose={() => setOpen(false)}>
          <Choices {...props} onChange={choose} />
        </Modal>
      )}
    </div>
  )
}
