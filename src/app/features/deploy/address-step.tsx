import { useQuery } from '@tanstack/react-query'
import type { Address } from 'viem'
import { contractAddresses } from '../../../../config.ts'
import { GhostError } from '../../../sdk/client/internal/basics.ts'
import {
  type Launch,
  parseSalt,
  predictAddress,
  reservedSalt,
  saltReservedFor,
  tokenCreationCode,
  tokenInitCodeHash,
  tokenState,
} from '../../../sdk/client/internal/tokens.ts'
import { check, useAction } from '../../lib/action.ts'
import { connection } from '../../shared/runtime.ts'
import { Button, Choices, Field, Form } from '../../ui/form.tsx'
import { Facts } from '../../ui/layout.tsx'
import { ErrorNotice, Loading, Notice } from '../../ui/notice.tsx'
import { amountText } from '../../ui/values.tsx'
import { draft } from './draft.ts'
import { jobName, Miner } from './miner.tsx'

const METHODS = { random: 'Random', own: 'My own salt', mined: 'Mine a pattern' }

type Details = Omit<Launch, 'deployer' | 'salt' | 'address'>

function LaunchReview({ launch }: { launch: Launch }) {
  const starting = useAction(async () => {
    if (await tokenState(connection, launch.address))
      throw new GhostError(
        'CONTRACT_REFUSED',
        'A token already exists at this address. Go back, and choose another salt.',
      )
    draft.update({ launch, sent: undefined })
  })
  return (
    <>
      <Facts
        rows={{
          Name: launch.name,
          Symbol: launch.symbol,
          Decimals: String(launch.decimals),
          'First supply': amountText(launch.supply, launch),
          Owner: <code>{launch.deployer}</code>,
          'Predicted address': <code>{launch.address}</code>,
          Salt: <code>{launch.salt}</code>,
          'Becomes public': 'All of this. Name, symbol and decimals can never be changed.',
        }}
      />
      <ErrorNotice error={starting.error} />
      <Button primary disabled={starting.busy} onClick={starting.run}>
        Continue to deploy
      </Button>
    </>
  )
}

/** Choosing the address, and reviewing it. Both are derived from the draft, so neither can show a stale address. */
export function AddressSteps({ details, deployer }: { details: Details; deployer: Address }) {
  const typed = draft.useValue()
  const code = useQuery({
    queryKey: ['creation-code'],
    queryFn: () => tokenCreationCode(connection),
    staleTime: Infinity,
  })
  if (!code.data)
    return code.error ? (
      <ErrorNotice error={code.error} onRetry={code.refetch} />
    ) : (
      <Loading>Reading the factory…</Loading>
    )

  const job = {
    factory: contractAddresses.GHOST_ERC20_FACTORY_ADDRESS,
    deployer,
    initCodeHash: tokenInitCodeHash(code.data, details),
  }
  const own = check(() => parseSalt(typed.ownSalt, deployer))
  const mined = typed.mined?.job === jobName(job) ? typed.mined.salt : undefined
  const salt = { random: reservedSalt(deployer, typed.randomNonce), own: own.value, mined }[typed.method]
  const address = salt && predictAddress(connection, salt, job.initCodeHash)
  if (typed.step === 2 && salt && address) return <LaunchReview launch={{ ...details, deployer, salt, address }} />

  return (
    <Form onSubmit={() => salt && draft.update({ step: 2 })}>
      <Choices
        label="Address"
        value={typed.method}
        options={METHODS}
        onChange={(method) => draft.update({ method, step: 1 })}
      />
      {typed.method === 'own' && (
        <Field
          label="Salt"
          value={typed.ownSalt}
          onChange={(ownSalt) => draft.update({ ownSalt, step: 1 })}
          error={own.error}
          hint="A number, which is reserved for your wallet, or all 32 bytes in hex."
        />
      )}
      {typed.method === 'mined' && <Miner key={jobName(job)} job={job} />}
      {typed.method === 'mined' && typed.mined && !mined && (
        <Notice>
          <p>The address that you mined was for another name, symbol, decimals or wallet, so it no longer applies.</p>
        </Notice>
      )}
      {salt && !saltReservedFor(salt) && (
        <Notice tone="warning">
          <p>This salt is not reserved for you. Someone who sees your transaction could take the address first.</p>
        </Notice>
      )}
      {address && <Facts rows={{ 'Predicted address': <code>{address}</code> }} />}
      <Button type="submit" disabled={typed.method === 'mined' && !salt}>
        Review
      </Button>
    </Form>
  )
}
