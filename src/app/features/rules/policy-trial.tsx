import { t } from '@lingui/core/macro'
import { useState } from 'react'
import type { Address } from 'viem'
import { type Policy, tryPolicy } from '../../../sdk/client/internal/policies.ts'
import { useAction } from '../../lib/action.ts'
import { connection } from '../../shared/runtime.ts'
import { Button } from '../../ui/form.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'

const VERDICTS = {
  allows: t`It allowed a made-up reveal. A real one may still be refused.`,
  refuses: t`It refused a made-up reveal. It may want another time, amount or recipient.`,
  fails: t`It failed on a made-up reveal. Its parameters may be wrong, or it may be no policy at all.`,
}

/** Only on request, because it shows the RPC node which policy this browser cares about. */
export function PolicyTrial({ policy, token }: { policy: Policy; token: Address }) {
  const [verdict, setVerdict] = useState<keyof typeof VERDICTS>()
  const trying = useAction(async () => setVerdict(await tryPolicy(connection, policy, token)))
  return (
    <>
      <Notice>
        <p>
          {verdict
            ? VERDICTS[verdict]
            : t`This app cannot judge this policy. It can ask it about a made-up reveal, which shows your RPC node the policy.`}
        </p>
        <Button small disabled={trying.busy} onClick={trying.run}>{t`Try the policy`}</Button>
      </Notice>
      <ErrorNotice error={trying.error} />
    </>
  )
}
