import { useQuery } from '@tanstack/react-query'
import { type Session, storageId } from '../../../sdk/client/internal/accounts.ts'
import { savedBatch } from '../../../sdk/client/internal/saved-batch.ts'
import { POLL_MILLISECONDS, queryClient } from '../../shared/runtime.ts'

const keyOf = ({ keys }: Session) => ['private', 'saved-batch', storageId(keys.viewKey)]

/** Follows the saved batch, which another tab may be paying. It reads only this browser's storage. */
export const useSavedProgress = (session: Session) =>
  useQuery({
    queryKey: keyOf(session),
    queryFn: () => savedBatch(session).progress(),
    refetchInterval: POLL_MILLISECONDS,
    gcTime: 0,
  })

export const reloadSavedProgress = (session: Session) => queryClient.refetchQueries({ queryKey: keyOf(session) })
