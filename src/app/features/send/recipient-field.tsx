import { t } from '@lingui/core/macro'
import { BookUser, ScanLine } from 'lucide-react'
import { type KeyboardEvent, type ReactNode, Suspense, useState } from 'react'
import { ComboBox, Input, Label, ListBox, ListBoxItem, Button as ListButton, Popover } from 'react-aria-components'
import { lazyPart } from '../../lib/lazy.ts'
import { Button, useFieldNotes } from '../../ui/form.tsx'
import { RecipientLine } from './recipient-line.tsx'

const ScanDialog = lazyPart(() => import('./scan-dialog.tsx'), 'ScanDialog')

const MAX_SUGGESTIONS = 50

interface Props {
  value: string
  /** Contacts and recent recipients. */
  known: { name?: string; address: string }[]
  error?: string
  echo?: ReactNode
  onChange(text: string): void
}

/** Takes an address, a link or a contact's name: typed, pasted, picked from the list, or scanned. */
export function RecipientField({ value, known, error, echo, onChange }: Props) {
  const [isScanning, setScanning] = useState(false)
  const [showsAll, setShowsAll] = useState(false)
  const {
    input: { onBlur, ...input },
    notes,
  } = useFieldNotes(value, { error, echo })
  const query = value.trim().toLowerCase()
  // A whole address suggests nothing, so that no list covers the form after a paste.
  const matches = ({ name, address }: Props['known'][number]) =>
    name?.toLowerCase().includes(query) || (address.toLowerCase().startsWith(query) && query.length < address.length)
  const items = (showsAll ? known : known.filter(matches)).slice(0, MAX_SUGGESTIONS)
  /** Enter takes the only suggestion for a part of a name. */
  function takeOnly(event: KeyboardEvent) {
    const [only, other] = items
    if (event.key !== 'Enter' || event.nativeEvent.isComposing || !query || !error || !only || other) return
    event.preventDefault()
    onChange(only.address)
  }
  function scanned(text: string) {
    setScanning(false)
    onChange(text)
  }
  return (
    <>
      <ComboBox
        className="field"
        allowsCustomValue
        items={items}
        inputValue={value}
        selectedKey={null}
        onInputChange={onChange}
        onSelectionChange={(address) => address && onChange(String(address))}
        onOpenChange={(isOpen, trigger) => setShowsAll(isOpen && trigger === 'manual')}
        validationBehavior="aria"
        id={input.id}
      >
        <Label>{t`Recipient`}</Label>
        <div className="row nowrap">
          <Input {...input} onBlur={onBlur} onKeyDown={takeOnly} placeholder={t`Address, link or contact`} />
          {known.length > 0 && (
            <ListButton
              className="button icon"
              aria-label={t`Contacts and recent recipients`}
              id={`${input.id}-list`}
              aria-labelledby={`${input.id}-list`}
            >
              <BookUser size={20} aria-hidden />
            </ListButton>
          )}
          <Button icon aria-label={t`Scan a QR code`} onClick={() => setScanning(true)}>
            <ScanLine size={20} aria-hidden />
          </Button>
        </div>
        {notes}
        <Popover className="popover">
          <ListBox<Props['known'][number]> className="options">
            {(item) => (
              <ListBoxItem id={item.address} textValue={item.address}>
                <RecipientLine {...item} />
              </ListBoxItem>
            )}
          </ListBox>
        </Popover>
      </ComboBox>
      <Suspense>{isScanning && <ScanDialog onText={scanned} onClose={() => setScanning(false)} />}</Suspense>
    </>
  )
}
