import { CircleAlert, CircleCheck, Info, LoaderCircle, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import { errorDetails, normalizeError } from '../../sdk/client/internal/basics.ts'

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

/** What happened, where the money is, and the way on. */
export function ErrorNotice({
  error: cause,
  money,
  onRetry,
}: {
  error: unknown
  money?: string
  onRetry?: () => unknown
}) {
  if (!cause) return null
  const error = normalizeError(cause)
  const details = errorDetails(error)
  return (
    <Notice tone="error">
      <p>
        {error.message} {money}
      </p>
      {details && (
        <details>
          <summary>Details</summary>
          <pre>{details}</pre>
        </details>
      )}
      {onRetry && (
        <button type="button" className="small" onClick={() => onRetry()}>
          Try again
        </button>
      )}
    </Notice>
  )
}

export const Spinner = () => <LoaderCircle className="spin" size={18} aria-hidden />

export function Loading({ children }: { children: ReactNode }) {
  return (
    <p className="row muted" role="status">
      <Spinner /> {children}
    </p>
  )
}
