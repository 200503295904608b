import type { Session } from '../operations/session.ts'
import type { Context, SendInTurn } from './context.ts'
import type { AccountWrapping } from './wrap-types.ts'

export const accountWrapping = (_: Context, _session: Session, _send: SendInTurn): AccountWrapping => ({})
