import { t } from '@lingui/core/macro'
import { notesIssuedBy } from '../../../sdk/client/internal/accounts.ts'
import type { Operation } from '../../../sdk/client/internal/transfers.ts'
import type { FlowViews } from '../../flow/views.ts'
import { PolicyTrial } from './policy-trial.tsx'
import { risksOfRule } from './risks.ts'
import { RuleText, ruleOf } from './rule-text.tsx'
import { HeirLink } from './switch-controls.tsx'

const policyIn = (operation: Operation) => ('policy' in operation ? operation.policy : undefined)

/** For a commit and a reveal alike. They add nothing to an operation without a policy. */
export const ruleViews: FlowViews = {
  facts(operation) {
    const policy = policyIn(operation)
    return { [t`Rule`]: policy && <RuleText rule={ruleOf(policy)} /> }
  },
  advice(operation) {
    const policy = policyIn(operation)
    return policy && ruleOf(policy).kind === 'custom' && <PolicyTrial policy={policy} token={operation.token} />
  },
}

export const ruledCommitViews: FlowViews = {
  ...ruleViews,
  destination: (operation) => (operation.kind === 'commit' && operation.forHeir ? t`A link for your heir` : undefined),
  risks(operation) {
    const policy = policyIn(operation)
    return policy ? risksOfRule(ruleOf(policy), Date.now() / 1000) : []
  },
  result: ({ account, status }) =>
    notesIssuedBy(status, account.view).map((note) => <HeirLink key={note.leaf} note={note} />),
}
