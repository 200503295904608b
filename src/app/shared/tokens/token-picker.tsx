import { Link } from '@tanstack/react-router'
import { ChevronDown } from 'lucide-react'
import { useId, useRef, useState } from 'react'
import { flushSync } from 'react-dom'
import type { Address } from 'viem'
import { parseAddress, tidy } from '../../../sdk/client/internal/basics.ts'
import { check } from '../../lib/action.ts'
import { Button, Field } from '../../ui/form.tsx'
import { registry, useListings } from './listings.ts'
import { CopyWarning, TokenLine } from './token-line.tsx'
import { type AppToken, addPrivateToken, addToken, type Tokens } from './tokens.tsx'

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
      empty: error ?? 'There is no ghost token at this address that can be used here.',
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
  return { found, empty: 'No token matches. To add any other, paste its address.' }
}

function Choices(props: Props) {
  const [text, setText] = useState('')
  const [category, setCategory] = useState('')
  const { error } = useListings()
  const categories = new Set(props.tokens.shown.flatMap(({ listing }) => (listing?.enabled && listing.category) || []))
  const { found, empty } = search(props, tidy(text), category)
  function choose({ address }: AppToken) {
    if (!props.tokens.isPublic(address)) (props.held ? addPrivateToken : addToken)(address)
    props.onChange(address)
  }
  return (
    <>
      <Field
        label="Search, or paste an address"
        type="search"
        maxLength={200}
        value={text}
        onChange={setText}
        onKeyDown={(event) => {
          if (event.key !== 'Enter') return
          // It would submit the form around the picker.
          event.preventDefault()
          if (found.length === 1) choose(found[0] as AppToken)
        }}
      />
      {categories.size > 0 && (
        <fieldset className="row chips" aria-label="Category">
          {['', ...categories].map((name) => (
            <Button key={name} small aria-pressed={name === category} onClick={() => setCategory(name)}>
              {name || 'All'}
            </Button>
          ))}
        </fieldset>
      )}
      <ul className="token-list" aria-label="Tokens">
        {found.slice(0, MAX_RESULTS).map((token) => (
          <li key={token.address}>
            <Button aria-current={token.address === props.token.address} onClick={() => choose(token)}>
              <TokenLine token={token} />
            </Button>
          </li>
        ))}
      </ul>
      <p className="hint" role="status">
        {found.length === 0 && empty}
        {found.length > MAX_RESULTS && `${found.length - MAX_RESULTS} more: search to find them.`}{' '}
        {error && 'The token registry does not answer, so this list may be out of date.'}
      </p>
      {registry && (
        <Link to="/admin" className="hint">
          Edit the list (operators)
        </Link>
      )}
    </>
  )
}

export function TokenPicker(props: Props) {
  const id = useId()
  const dialog = useRef<HTMLDialogElement>(null)
  const [isOpen, setOpen] = useState(false)
  function open() {
    flushSync(() => setOpen(true))
    dialog.current?.showModal()
    dialog.current?.querySelector('input')?.focus()
  }
  const close = () => dialog.current?.close()
  return (
    <div className="field">
      <label htmlFor={id}>Token</label>
      <button
        type="button"
        id={id}
        className="picker"
        aria-haspopup="dialog"
        aria-describedby={`${id}-value`}
        onClick={open}
      >
        <span id={`${id}-value`}>
          <TokenLine token={props.token} />
        </span>
        <ChevronDown size={18} aria-hidden />
      </button>
      <CopyWarning token={props.token} />
      <dialog ref={dialog} className="card" aria-label="Choose a token" onClose={() => setOpen(false)}>
        {isOpen && (
          <div className="stack">
            <div className="row spread">
              <h2>Choose a token</h2>
              <Button small onClick={close}>
                Close
              </Button>
            </div>
            <Choices
              {...props}
              onChange={(address) => {
                close()
                props.onChange(address)
              }}
            />
          </div>
        )}
      </dialog>
    </div>
  )
}
