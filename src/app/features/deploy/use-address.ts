import { useQuery } from '@tanstack/react-query'
import type { Address } from 'viem'
import { contractAddresses } from '../../../../config.ts'
import {
  type Launch,
  type MiningJob,
  parsePattern,
  parseSalt,
  predictAddress,
  reservedSalt,
  tokenCreationCode,
  tokenInitCodeHash,
} from '../../../sdk/client/internal/tokens.ts'
import { check } from '../../lib/action.ts'
import { connection } from '../../shared/runtime.ts'
import { type DeployDraft, draft } from './draft.ts'

export type Job = Omit<MiningJob, 'pattern'>

export const jobName = ({ deployer, initCodeHash }: Job) => `${deployer} ${initCodeHash}`

/** What a mined address was chosen for. */
export const patternOf = (typed: DeployDraft) =>
  typed.method === 'mined' ? check(() => parsePattern(typed)).value : undefined

/** The address that the draft leads to. It is derived on every render, so no step can show a stale one. */
export function useAddress(details: Omit<Launch, 'deployer' | 'salt' | 'address'> | undefined, deployer?: Address) {
  const typed = draft.useValue()
  const code = useQuery({
    queryKey: ['creation-code'],
    queryFn: () => tokenCreationCode(connection),
    staleTime: Infinity,
    enabled: !!details,
  })
  if (!code.data || !details || !deployer) return { code }
  const factory = contractAddresses.GHOST_ERC20_FACTORY_ADDRESS
  const job: Job = { factory, deployer, initCodeHash: tokenInitCodeHash(code.data, details) }
  const own = check(() => parseSalt(typed.ownSalt, deployer))
  const mined = typed.mined?.job === jobName(job) ? typed.mined.salt : undefined
  const salt = { random: reservedSalt(deployer, typed.randomNonce), own: own.value, mined }[typed.method]
  const launch = salt && { ...details, deployer, salt, address: predictAddress(connection, salt, job.initCodeHash) }
  return { code, job, launch, saltError: own.error }
}
