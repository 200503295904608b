// Not exported by the package. Planning, sending and resuming transfers, and the links that carry them.

export { FORWARD_ACTIONS } from '../../../protocol/forwarder.ts'
export { availableOf } from '../../actions/available.ts'
export {
  approvalLink,
  giftLink,
  parseApprovalLink,
  parseGiftLink,
  parsePaymentLink,
  parseShowLink,
  paymentLink,
  presentationLink,
  vaultInLink,
} from '../../actions/links.ts'
export { sendOn, topUpFor } from '../../actions/send-on.ts'
export {
  describeOperation,
  followTransfer,
  networkFeeOf,
  planResumption,
  planTransfer,
  type Review,
  sendTransfer,
} from '../../actions/transfers.ts'
export { parseRecipient } from '../../config/recipient.ts'
export { checkCommitAmount, maxCommit } from '../../operations/commit-steps.ts'
export { chargesOf, HIGH_FEE_PERCENT, isHighFee } from '../../operations/fees.ts'
export { PLAIN_TRANSFER, sentElsewhere } from '../../operations/forwarding.ts'
export { giftNote } from '../../operations/kinds/claim.ts'
export { type OperationRequest, statusOf, unfinished } from '../../operations/kinds/index.ts'
export { MAX_HOLDERS } from '../../operations/kinds/issue.ts'
export { parseReference } from '../../operations/kinds/pay.ts'
export { LINK, SELF } from '../../operations/notes.ts'
export {
  type Forwarding,
  isMerge,
  isSpend,
  type Operation,
  type OperationKind,
  quoteOf,
  type SpendOperation,
} from '../../operations/operation.ts'
export type { Progress, Stage } from '../../operations/progress.ts'
export { parsePayee } from '../../operations/recipients.ts'
export { stopOperation, storeOperation } from '../../operations/run.ts'
export { type Status, sumOf } from '../../operations/status.ts'
export { sourcesOf } from '../../operations/steps.ts'
export { openRelayer, parseRelayerUrl, type Quote } from '../../service/relayer.ts'
export type { ForwardingEvent } from '../../sync/events.ts'
export { listForwardings } from './forwardings.ts'
export { checkSpendable, type SpendTarget } from './spend-limits.ts'
