import type { Operation, OperationKind, OperationOf } from '../operation.ts'
import type { StatusView } from '../status.ts'
import { claim } from './claim.ts'
import { commit } from './commit.ts'
import { forward } from './forward.ts'
import { gift } from './gift.ts'
import { issue } from './issue.ts'
import type { Kind } from './kind.ts'
import { merge } from './merge.ts'
import { pay } from './pay.ts'
import { redeem } from './redeem.ts'
import { release } from './release.ts'
import { reveal } from './reveal.ts'
import { wrap } from './wrap.ts'

const KINDS = { commit, wrap, issue, reveal, forward, pay, gift, merge, claim, release, redeem } satisfies {
  [Name in OperationKind]: Kind<never, OperationOf<Name>>
}

/** What a user can ask for. */
export type OperationRequest = {
  [Name in OperationKind]: { kind: Name; idempotencyKey?: string } & Parameters<(typeof KINDS)[Name]['resolve']>[2]
}[OperationKind]

export const kindOf = ({ kind }: { kind: OperationKind }) => KINDS[kind] as Kind<OperationRequest, Operation>

export const statusOf = (operation: Operation, view: StatusView) => kindOf(operation).status(operation, view)

/** Operations that still need the user: those under way, and finished ones that a reorg or a forwarder undid. */
export const unfinished = (operations: Operation[], view: StatusView) =>
  operations.filter((operation) => operation.closed !== 'stopped' && !statusOf(operation, view).isDone)
