import { t } from '@lingui/core/macro'
import { useParams } from '@tanstack/react-router'
import { parseAddress } from '../../../sdk/client/internal/basics.ts'
import { NATIVE } from '../../../sdk/client/internal/network.ts'
import { check } from '../../lib/action.ts'
import { usePool, useTokens } from '../../shared/tokens/tokens.tsx'
import { ErrorNotice, Notice, Skeleton } from '../../ui/notice.tsx'

/** The token that the route's `$address` names, looked up in the local ledger, and what to show while there is none. */
export function useRouteToken({ withNative }: { withNative: boolean }) {
  const params = useParams({ strict: false })
  const address = check(() => parseAddress(params.address ?? ''))
  const pool = usePool()
  const tokens = useTokens(pool.data)
  const token = withNative || address.value !== NATIVE ? tokens.find(address.value ?? '') : undefined
  let fallback = (
    <Notice tone="warning">
      <p>{address.error ?? t`No ghost token was deployed at this address.`}</p>
    </Notice>
  )
  if (pool.isPending) fallback = <Skeleton label={t`Looking for the token…`} />
  if (pool.error) fallback = <ErrorNotice background error={pool.error} onRetry={pool.refetch} />
  return { token, tokens, fallback }
}
