import type { AccountView } from '../../account/view.ts'
import type { Call, Wallet } from '../../chain/wallet.ts'
import type { Batch, BatchSupport } from '../../chain/wallet-calls.ts'
import type { Deployment } from '../../config/deployment.ts'
import type { Quote, Submission } from '../../service/relayer.ts'
import type { Operation, OperationBase } from '../operation.ts'
import type { RunOptions } from '../progress.ts'
import type { Session } from '../session.ts'
import type { Status, StatusView } from '../status.ts'

export interface PlanInput<T> {
  session: Session
  view: AccountView
  operation: T
  status: Status
  /** Undefined where a wallet sends. */
  quote: Quote | undefined
}

export interface BuildOptions extends RunOptions {
  /** Undefined where a relayer sends. */
  wallet?: Wallet
  /** When a proof that is made now should expire, in Unix seconds. */
  deadline(): Promise<bigint>
  /** Undefined unless the wallet can take several calls in one request. */
  batchSupport?(): Promise<BatchSupport | undefined>
}

export interface Built {
  call: Call
  /** Sent in place of `call`: its approval, and then itself. */
  batch?: Batch
  /** What a relayer needs to make the call. */
  submission?: Submission
}

export interface Description {
  /** The kind of transfer that the SDK reports. */
  category: 'commit' | 'reveal' | 'pay' | 'gift' | 'claim'
  /** A noun for titles, such as “Payment”. */
  name: string
  /** Where the money comes from, such as “your wallet”. */
  source: string
  becomesPublic: string
  /** Why no relayer can send it. */
  walletOnly?: string
}

/** All that differs between the kinds of operation. The planner, the runner and every interface use only this. */
export interface Kind<Request, T extends Operation> {
  /** Puts a request into its one canonical form, and looks its destination up. It must work for a finished transfer too. */
  resolve(session: Session, view: AccountView, request: Request, base: OperationBase): Promise<T>
  /** Checks that what is missing can be sent now, and plans its steps. It runs before the review and before each step. */
  plan(input: PlanInput<T>): Promise<T>
  /** Makes one step's transaction, after the user has confirmed. */
  build(session: Session, operation: T, step: T['steps'][number], options: BuildOptions): Promise<Built>
  status(operation: T, view: StatusView): Status
  describe(operation: T, deployment: Deployment): Description
  /** The gas that a spend of this kind may take on top of a plain one. */
  extraGas?: bigint
}

/** `'max'` is as much as can arrive after the fees. */
export type SpendAmount = bigint | 'max'

export const amountFields = (amount: SpendAmount) => (amount === 'max' ? { amount: 0n, isMax: true } : { amount })

export const senderText = ({ quote }: { quote?: Quote }) =>
  quote ? 'the relayer with its fee' : 'the wallet that sends it'

export const PRIVATE_BALANCE = 'your private balance'
