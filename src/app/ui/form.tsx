import { t } from '@lingui/core/macro'
import { Eye, EyeOff, FileUp } from 'lucide-react'
import {
  type ComponentProps,
  createContext,
  type InputHTMLAttributes,
  type ReactNode,
  useContext,
  useId,
  useState,
} from 'react'

const Submitted = createContext(false)

/** Errors show once a field is left or the form is submitted, not while someone is still typing. */
export function Form({ onSubmit, children }: { onSubmit(): unknown; children: ReactNode }) {
  const [submitted, setSubmitted] = useState(false)
  return (
    <form
      className="stack"
      noValidate
      onSubmit={(event) => {
        event.preventDefault()
        // React passes a dialog's submit on to the form that opened it.
        event.stopPropagation()
        const form = event.currentTarget
        setSubmitted(true)
        onSubmit()
        requestAnimationFrame(() => form.querySelector<HTMLElement>('[aria-invalid=true]')?.focus())
      }}
    >
      <Submitted value={submitted}>{children}</Submitted>
    </form>
  )
}

interface Notes {
  error?: string
  /** How the text was understood. */
  echo?: ReactNode
  hint?: ReactNode
}

/** What every text input has: its attributes, and the lines below it. */
export function useFieldNotes(value: string, { error, echo, hint }: Notes) {
  const id = useId()
  const [left, setLeft] = useState(false)
  const shownError = useContext(Submitted) || (left && value) ? error : undefined
  // Spell checkers send what is typed to their makers.
  const input = {
    id,
    autoComplete: 'off',
    autoCapitalize: 'off',
    autoCorrect: 'off',
    spellCheck: false,
    'aria-invalid': !!shownError,
    'aria-describedby': `${id}-note`,
    // An error that appears under a pressed button moves it away from the pointer; the submit shows it anyway.
    onBlur: (event: { relatedTarget: Element | null }) =>
      setLeft(!event.relatedTarget?.matches('button, a, summary, [type=radio], [type=checkbox]')),
  }
  const notes = (
    <div id={`${id}-note`}>
      {shownError && (
        <p className="field-error" role="alert">
          {shownError}
        </p>
      )}
      {echo && <p className="hint">{echo}</p>}
      {hint && <p className="hint">{hint}</p>}
    </div>
  )
  return { input, notes }
}

interface FieldProps
  extends Notes,
    Pick<
      InputHTMLAttributes<HTMLElement>,
      'type' | 'placeholder' | 'inputMode' | 'autoComplete' | 'maxLength' | 'disabled' | 'className' | 'autoFocus'
    > {
  label: string
  value: string
  onChange(value: string): void
  /** Shown beside the input. */
  action?: ReactNode
  rows?: number
}

export function Field({ label, onChange, error, echo, hint, action, rows, ...rest }: FieldProps) {
  const { input, notes } = useFieldNotes(rest.value, { error, echo, hint })
  const props = { ...input, onChange: (event: { target: { value: string } }) => onChange(event.target.value), ...rest }
  return (
    <div className="field">
      <label htmlFor={input.id}>{label}</label>
      <div className="row nowrap">
        {rows ? <textarea rows={rows} {...props} /> : <input {...props} />}
        {action}
      </div>
      {notes}
    </div>
  )
}

export function PasswordField(props: Omit<FieldProps, 'type' | 'action' | 'rows'>) {
  const [isShown, setShown] = useState(false)
  const Icon = isShown ? EyeOff : Eye
  return (
    <Field
      {...props}
      type={isShown ? 'text' : 'password'}
      action={
        <Button icon aria-label={t`Show password`} aria-pressed={isShown} onClick={() => setShown(!isShown)}>
          <Icon size={18} aria-hidden />
        </Button>
      }
    />
  )
}

export function Select({
  label,
  value,
  onChange,
  options,
}: {
  label: string
  value: string
  onChange(value: string): void
  options: [value: string, label: string][]
}) {
  const id = useId()
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.target.value)}>
        {options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </div>
  )
}

export function Checkbox({
  checked,
  onChange,
  children,
}: {
  checked: boolean
  onChange(checked: boolean): void
  children: ReactNode
}) {
  return (
    <label className="choice">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.target.checked)} />
      <span>{children}</span>
    </label>
  )
}

export function Choices<T extends string>({
  label,
  value,
  onChange,
  options,
  stacked,
}: {
  stacked?: boolean
  label: string
  value: T
  onChange(value: T): void
  options: Record<T, string>
}) {
  const name = useId()
  return (
    <fieldset className={stacked ? 'choices stacked' : 'choices'}>
      <legend>{label}</legend>
      {(Object.keys(options) as T[]).map((option) => (
        <label key={option} className="choice">
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
          <span>{options[option]}</span>
        </label>
      ))}
    </fieldset>
  )
}

/** The input covers the whole box, so the browser itself takes a file that is dropped on it. */
export function FileField({ label, onFile }: { label: string; onFile(file: File): unknown }) {
  const id = useId()
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="drop">
        <FileUp size={22} aria-hidden />
        <span>{t`Drop a file here, or choose one`}</span>
        <input
          id={id}
          type="file"
          onClick={({ currentTarget }) => {
            currentTarget.value = ''
          }}
          onChange={({ target }) => target.files?.[0] && onFile(target.files[0])}
        />
      </div>
    </div>
  )
}

interface ButtonProps extends Omit<ComponentProps<'button'>, 'onClick' | 'className'> {
  primary?: boolean
  small?: boolean
  /** Drawn like a link, for what is seldom wanted. */
  quiet?: boolean
  danger?: boolean
  /** Holds only an icon, and needs an `aria-label`. */
  icon?: boolean
  onClick?(): unknown
}

/** The second click of a double click is ignored: the first may have put another button under the pointer. */
export function Button({ type = 'button', small, quiet, danger, icon, onClick, ...more }: ButtonProps) {
  const { primary = type === 'submit', ...rest } = more
  const looks = Object.entries({ button: true, primary, small, quiet, danger, icon })
  return (
    <button
      type={type}
      className={looks.flatMap(([name, isOn]) => (isOn ? name : [])).join(' ')}
      onClick={(event) => (event.detail > 1 ? event.preventDefault() : onClick?.())}
      {...rest}
    />
  )
}
