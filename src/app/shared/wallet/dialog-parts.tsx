import { ExternalLink } from 'lucide-react'
import { type ReactNode, useEffect, useRef } from 'react'
import { Button } from '../../ui/form.tsx'

/** Open for as long as it is rendered. */
export function Modal({ title, onClose, children }: { title: string; onClose(): void; children: ReactNode }) {
  const dialog = useRef<HTMLDialogElement>(null)
  useEffect(() => dialog.current?.showModal(), [])
  return (
    <dialog ref={dialog} className="card" aria-label={title} onClose={onClose}>
      <div className="stack">
        <div className="row spread nowrap">
          <h2>{title}</h2>
          <Button small onClick={() => dialog.current?.close()}>
            Close
          </Button>
        </div>
        {children}
      </div>
    </dialog>
  )
}

export function WalletLinks({ links }: { links: Record<string, string> }) {
  return (
    <ul className="wallet-list stack tight">
      {Object.entries(links).map(([name, href]) => (
        <li key={name}>
          <a className="button" href={href}>
            <ExternalLink size={18} aria-hidden /> Open in {name}
          </a>
        </li>
      ))}
    </ul>
  )
}
