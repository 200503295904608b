import { t } from '@lingui/core/macro'
import { EyeOff, Globe } from 'lucide-react'
import { shorten } from '../../ui/values.tsx'

export function RecipientLine({ name, address }: { name?: string; address: string }) {
  const isPublic = address.startsWith('0x')
  const Icon = isPublic ? Globe : EyeOff
  return (
    <span className="row nowrap token-line">
      <span className="badge">
        <Icon size={18} aria-hidden />
      </span>
      <span>
        <strong>
          <bdi>{name ?? shorten(address)}</bdi>
        </strong>{' '}
        <span className="hint">
          {isPublic ? t`Public address` : t`Private address`} {name && `· ${shorten(address)}`}
        </span>
      </span>
    </span>
  )
}
