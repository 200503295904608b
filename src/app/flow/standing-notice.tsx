import { ErrorNotice, Notice } from '../ui/notice.tsx'

export interface Standing {
  /** Where the money is, as far as that is known. */
  text: string
  isCertain: boolean
}

/** The one notice of a transfer that has stopped: why, if there is a reason, and where the money is. */
export function StandingNotice({
  standing,
  error,
  onRetry,
}: {
  standing: Standing
  error: unknown
  onRetry?(): unknown
}) {
  if (error) return <ErrorNotice error={error} money={standing.text} onRetry={onRetry} />
  return (
    <Notice tone={standing.isCertain ? 'info' : 'warning'}>
      <p>{standing.text}</p>
    </Notice>
  )
}
