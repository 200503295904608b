import { t } from '@lingui/core/macro'
import type { ActivityKind } from '../../../sdk/client/internal/accounts.ts'

export const ACTIVITY_NAMES: Record<ActivityKind, string> = {
  commit: t`Committed`,
  reveal: t`Revealed`,
  sent: t`Paid`,
  received: t`Received`,
  gift: t`Gift`,
  'gift-returned': t`Gift taken back`,
}
