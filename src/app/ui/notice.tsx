import { t } from '@lingui/core/macro'
import { CircleAlert, CircleCheck, Info, LoaderCircle, TriangleAlert } from 'lucide-react'
import { type ReactNode, useId, useLayoutEffect } from 'react'
import { errorDetails, normalizeError } from '../../sdk/client/internal/basics.ts'
import { sdkText } from '../lib/sdk-text.ts'
import { createSignal } from '../lib/signal.ts'
import { Button } from './form.tsx'

const ICONS = { info: Info, success: CircleCheck, warning: TriangleAlert, error: CircleAlert }

export function Notice({ tone = 'info', children }: { tone?: keyof typeof ICONS; children: ReactNode }) {
  const Icon = ICONS[tone]
  return (
    <div className={`notice ${tone}`} role={tone === 'error' ? 'alert' : 'status'}>
      <Icon size={18} aria-hidden />
      <div className="stack tight">{children}</div>
    </div>
  )
}

/** The errors that ask to be shown, oldest first. */
const waiting = createSignal<{ id: string; isBackground: boolean }[]>([])

/** One cause, such as a lost connection, fails many requests. Only the newest error that the user caused is shown. */
function useTurn(isBackground: boolean) {
  const id = useId()
  useLayoutEffect(() => {
    waiting.set([...waiting.get(), { id, isBackground }])
    return () => waiting.set(waiting.get().filter((other) => other.id !== id))
  }, [id, isBackground])
  const all = waiting.useValue()
  return (all.findLast((one) => !one.isBackground) ?? all[0])?.id === id
}

interface ErrorProps {
  error: unknown
  /** Where the money is. */
  money?: string
  /** Offered only if the error says that the same request may succeed later. */
  onRetry?: () => unknown
  /** For a request that the page made by itself. Any other error goes first. */
  background?: boolean
}

function ShownError({ error: cause, money, onRetry, background = false }: ErrorProps) {
  if (!useTurn(background)) return null
  const error = normalizeError(cause)
  const details = errorDetails(error)
  return (
    <Notice tone="error">
      <p>
        {sdkText(error.message)} {money}
      </p>
      {details && (
        <details>
          <summary>{t`Details`}</summary>
          <pre>{details}</pre>
        </details>
      )}
      {onRetry && error.retryable && <Button small onClick={onRetry}>{t`Try again`}</Button>}
    </Notice>
  )
}

/** What happened, where the money is, and the way on. A page shows one error at a time. */
export const ErrorNotice = (props: ErrorProps) => (props.error ? <ShownError {...props} /> : null)

export const Spinner = () => <LoaderCircle className="spin" size={18} aria-hidden />

export function Loading({ children }: { children: ReactNode }) {
  return (
    <p className="row muted" role="status">
      <Spinner /> {children}
    </p>
  )
}

/** Grey rows in the shape of a list that is loading. `label` is what a screen reader says. */
export function Skeleton({ label, rows = 3 }: { label: string; rows?: number }) {
  return (
    <div className="skeleton" role="status" aria-label={label}>
      {[...Array(rows).keys()].map((row) => (
        <span key={row} />
      ))}
    </div>
  )
}
