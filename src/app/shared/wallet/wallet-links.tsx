import { t } from '@lingui/core/macro'
import { ExternalLink } from 'lucide-react'

export function WalletLinks({ links }: { links: Record<string, string> }) {
  return (
    <ul className="wallet-list stack tight">
      {Object.entries(links).map(([name, href]) => (
        <li key={name}>
          <a className="button" href={href}>
            <ExternalLink size={18} aria-hidden /> {t`Open in ${name}`}
          </a>
        </li>
      ))}
    </ul>
  )
}
