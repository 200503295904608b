import { t } from '@lingui/core/macro'
import { Circle, CircleCheck, type LucideIcon } from 'lucide-react'
import { type ReactNode, useEffect, useRef, useState } from 'react'
import { Spinner } from './notice.tsx'

/** A ref for a heading that takes the focus when it appears, so that keyboard and screen-reader users start there. */
export function useFocusOnMount<T extends HTMLElement>() {
  const element = useRef<T>(null)
  useEffect(() => element.current?.focus({ preventScroll: true }), [])
  return element
}

interface PageProps {
  title: string
  lead?: string
  wide?: boolean
  /** Shown beside the title. */
  action?: ReactNode
  children: ReactNode
}

export function Page({ title, lead, wide, action, children }: PageProps) {
  useEffect(() => {
    document.title = `${title} · Ghostlight`
  }, [title])
  return (
    <div className={wide ? 'page wide' : 'page'}>
      <div className="row spread page-head">
        <div className="stack tight">
          <h1 ref={useFocusOnMount()} tabIndex={-1}>
            {title}
          </h1>
          {lead && <p className="muted">{lead}</p>}
        </div>
        {action}
      </div>
      {children}
    </div>
  )
}

export function Card({ title, action, children }: { title?: string; action?: ReactNode; children: ReactNode }) {
  return (
    <section className="card stack">
      {title && (
        <div className="row spread">
          <h2>{title}</h2>
          {action}
        </div>
      )}
      {children}
    </section>
  )
}

/** What few people need, folded away under its title. */
export function Fold({ title, open, children }: { title: ReactNode; open?: boolean; children: ReactNode }) {
  // What has opened by itself does not close by itself.
  const [hasOpened, setOpened] = useState(open)
  if (open && !hasOpened) setOpened(true)
  return (
    <details className="fold" open={hasOpened}>
      <summary>{title}</summary>
      <div className="stack">{children}</div>
    </details>
  )
}

/** Stands in for a list that has nothing in it, and says how to fill it. */
export function Empty({ icon: Icon, children }: { icon: LucideIcon; children: ReactNode }) {
  return (
    <div className="empty">
      <span className="badge">
        <Icon size={20} aria-hidden />
      </span>
      {children}
    </div>
  )
}

/** Rows without a value are left out. */
export function Facts({ rows }: { rows: Record<string, ReactNode> }) {
  return (
    <dl className="facts">
      {Object.entries(rows).map(
        ([name, value]) =>
          value && (
            <div key={name}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  )
}

export function Task({ done, active, children }: { done: boolean; active: boolean; children: ReactNode }) {
  const waiting = active ? <Spinner /> : <Circle size={18} aria-hidden className="muted" />
  return (
    <li className="row nowrap">
      {done ? <CircleCheck size={18} role="img" aria-label={t`Done`} className="good" /> : waiting}
      <span>{children}</span>
    </li>
  )
}
