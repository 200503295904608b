import type { ReactNode } from 'react'
import type { PrivacyReport } from '../../sdk/client/internal/accounts.ts'
import type { Operation, Status } from '../../sdk/client/internal/transfers.ts'
import type { AccountState } from '../shared/account/view.tsx'
import type { AppToken } from '../shared/tokens/tokens.tsx'

/** Something that the user must say yes to. */
export interface Risk {
  warning: string
  /** The label of the checkbox. */
  yes: string
}

export interface TransferProps {
  account: AccountState
  operation: Operation
  status: Status
  token: AppToken
}

export interface ApprovalProps extends TransferProps {
  onSend(): void
  onStopped(): void
}

/** What a feature adds to the flow's screens. A plain transfer needs none of it. */
export interface FlowViews {
  /** The first rows of the summary, in place of the amount and the token. */
  subject?(operation: Operation): Record<string, ReactNode> | undefined
  /** The asset that the recipient gets, where that is not the token itself. */
  arrivesAs?(operation: Operation, token: AppToken): Pick<AppToken, 'symbol' | 'decimals'> | undefined
  /** Who gets it, in place of the address. */
  destination?(operation: Operation): ReactNode
  /** More rows for the summary. */
  facts?(operation: Operation, status: Status): Record<string, ReactNode> | undefined
  /** In the review, in place of the privacy meter. */
  privacy?(operation: Operation, report: PrivacyReport): ReactNode
  /** In the review, above the last button. */
  advice?(operation: Operation): ReactNode
  /** What needs a yes before the transfer is first confirmed. */
  risks?(operation: Operation): Risk[]
  /** Where an unfinished transfer stands, if what it moves is not money. */
  standing?(operation: Operation, status: Status): string
  /** The screen of a stored transfer that others must approve before it is sent. */
  approval?(props: ApprovalProps): ReactNode
  /** What matters more than the summary, once it is done. */
  headline?(props: TransferProps): ReactNode
  /** What a finished transfer leaves: links to hand on, or money that is still on its way. */
  result?(props: TransferProps): ReactNode
}
