import type { ActivityKind } from '../../../sdk/client/internal/accounts.ts'

export const ACTIVITY_NAMES: Record<ActivityKind, string> = {
  commit: 'Committed',
  reveal: 'Revealed',
  sent: 'Paid',
  received: 'Received',
  gift: 'Gift',
  'gift-returned': 'Gift taken back',
}
