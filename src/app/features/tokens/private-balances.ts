import { skipToken, useQuery } from '@tanstack/react-query'
import { privateBalances, readAccount } from '../../../sdk/client/internal/accounts.ts'
import { unlocked } from '../../shared/account/accounts.ts'
import { pollUnlessIdle } from '../../shared/runtime.ts'

/** Undefined unless an account is unlocked and has been read. These pages need none, so they never ask for one. */
export function usePrivateBalances() {
  const account = unlocked.useValue()
  return useQuery({
    // Locking removes every query under 'private'.
    queryKey: ['private', 'balances', account?.id],
    queryFn: account ? async () => privateBalances((await readAccount(account.session)).view) : skipToken,
    refetchInterval: pollUnlessIdle,
  }).data
}
