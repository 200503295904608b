import { Circle, CircleCheck } from 'lucide-react'
import { type ReactNode, useEffect, useRef } from 'react'
import { Spinner } from './notice.tsx'

export function Page({
  title,
  lead,
  wide,
  children,
}: {
  title: string
  lead?: string
  wide?: boolean
  children: ReactNode
}) {
  const heading = useRef<HTMLHeadingElement>(null)
  // Keyboard and screen-reader users start each page at its top.
  useEffect(() => heading.current?.focus({ preventScroll: true }), [])
  return (
    <div className={wide ? 'page wide' : 'page'}>
      <div className="stack tight">
        <h1 ref={heading} tabIndex={-1}>
          {title}
        </h1>
        {lead && <p className="muted">{lead}</p>}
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

export function Steps({ names, current }: { names: string[]; current: number }) {
  return (
    <ol className="steps" aria-label="Steps">
      {names.map((name, index) => (
        <li
          key={name}
          aria-current={index === current ? 'step' : undefined}
          className={index <= current ? 'reached' : undefined}
        >
          {name}
        </li>
      ))}
    </ol>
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
      {done ? <CircleCheck size={18} role="img" aria-label="Done" className="good" /> : waiting}
      <span>{children}</span>
    </li>
  )
}
