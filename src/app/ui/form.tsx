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

interface FieldProps
  extends Pick<
    InputHTMLAttributes<HTMLElement>,
    'type' | 'placeholder' | 'inputMode' | 'autoComplete' | 'maxLength' | 'disabled' | 'onKeyDown'
  > {
  label: string
  value: string
  onChange(value: string): void
  error?: string
  /** How the text was understood. */
  echo?: string
  hint?: ReactNode
  /** Shown beside the input. */
  action?: ReactNode
  rows?: number
}

export function Field({ label, onChange, error, echo, hint, action, rows, ...rest }: FieldProps) {
  const id = useId()
  const [left, setLeft] = useState(false)
  const shownError = useContext(Submitted) || (left && rest.value) ? error : undefined
  // Spell checkers send what is typed to their makers.
  const input = {
    id,
    autoComplete: 'off',
    autoCapitalize: 'off',
    autoCorrect: 'off',
    spellCheck: false,
    'aria-invalid': !!shownError,
    'aria-describedby': `${id}-note`,
    onChange: (event: { target: { value: string } }) => onChange(event.target.value),
    // An error that appears under a pressed button moves it away from the pointer; the submit shows it anyway.
    onBlur: (event: { relatedTarget: Element | null }) =>
      setLeft(!event.relatedTarget?.matches('button, a, [type=radio], [type=checkbox]')),
    ...rest,
  }
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="row nowrap">
        {rows ? <textarea rows={rows} {...input} /> : <input {...input} />}
        {action}
      </div>
      <div id={`${id}-note`}>
        {shownError && (
          <p className="field-error" role="alert">
            {shownError}
          </p>
        )}
        {echo && <p className="hint">{echo}</p>}
        {hint && <p className="hint">{hint}</p>}
      </div>
    </div>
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

export function FileField({ label, onFile }: { label: string; onFile(file: File): unknown }) {
  return (
    <label className="field">
      <span>{label}</span>
      <input
        type="file"
        onClick={({ currentTarget }) => {
          currentTarget.value = ''
        }}
        onChange={({ target }) => target.files?.[0] && onFile(target.files[0])}
      />
    </label>
  )
}

/** The second click of a double click is ignored: the first may have put another button under the pointer. */
export function Button({
  primary,
  small,
  onClick,
  type = 'button',
  ...rest
}: Omit<ComponentProps<'button'>, 'onClick'> & { primary?: boolean; small?: boolean; onClick?(): unknown }) {
  const className = [(primary || type === 'submit') && 'primary', small && 'small'].filter(Boolean).join(' ')
  return (
    <button
      type={type}
      className={className}
      onClick={(event) => (event.detail > 1 ? event.preventDefault() : onClick?.())}
      {...rest}
    />
  )
}
