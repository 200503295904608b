import { Check } from 'lucide-react'
import type { ReactNode } from 'react'
import { useFocusOnMount } from './layout.tsx'

/** A figure longer than this is set smaller, so that it stays on a line or two of a phone. */
const LONG = 18

/** The amount that a screen is about, in large type. `length` is that of the text, where `children` is not text. */
export function Figure({ children, length }: { children: ReactNode; length?: number }) {
  const isLong = (length ?? String(children).length) > LONG
  return <strong className={isLong ? 'big long' : 'big'}>{children}</strong>
}

/** The card of something that has been done. It must not look like a review, which is still to be confirmed. */
export function Success({ title, children }: { title: string; children: ReactNode }) {
  return (
    <section className="card stack success-card">
      <div className="stack tight centred">
        <span className="success-mark">
          <Check size={30} strokeWidth={3} aria-hidden />
        </span>
        <h2 ref={useFocusOnMount()} tabIndex={-1}>
          {title}
        </h2>
      </div>
      {children}
    </section>
  )
}
