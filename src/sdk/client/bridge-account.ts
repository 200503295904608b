import type { Session } from '../operations/session.ts'
import type { AccountBridging } from './bridge-types.ts'
import type { Context, SendInTurn } from './context.ts'

export const accountBridging = (_: Context, _session: Session, _send: SendInTurn): AccountBridging => ({})
