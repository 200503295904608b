import { t } from '@lingui/core/macro'
import { type Launch, saltReservedFor } from '../../../sdk/client/internal/tokens.ts'
import { Button, Choices, Field, Form } from '../../ui/form.tsx'
import { Facts } from '../../ui/layout.tsx'
import { Notice } from '../../ui/notice.tsx'
import { draft } from './draft.ts'
import { Miner } from './miner.tsx'
import { PatternAddress } from './pattern-address.tsx'
import { type Job, jobName, patternOf } from './use-address.ts'

const METHODS = { random: t`Random`, mined: t`Mine a pattern`, own: t`My own salt` }

export function AddressStep({ job, launch, saltError }: { job: Job; launch?: Launch; saltError?: string }) {
  const typed = draft.useValue()
  const isMining = typed.method === 'mined'
  return (
    <>
      <Choices
        label={t`Address`}
        value={typed.method}
        options={METHODS}
        onChange={(method) => draft.update({ method, step: 1 })}
      />
      {isMining && typed.mined && !launch && (
        <Notice>
          <p>{t`The address that you mined was for another name, symbol, decimals or wallet, so it no longer applies.`}</p>
        </Notice>
      )}
      {isMining && <Miner key={jobName(job)} job={job} hasResult={!!launch} />}
      {(launch || !isMining) && (
        <Form onSubmit={() => launch && draft.update({ step: 2 })}>
          {typed.method === 'own' && (
            <Field
              label={t`Salt`}
              value={typed.ownSalt}
              onChange={(ownSalt) => draft.update({ ownSalt, step: 1 })}
              error={saltError}
              hint={t`A number, which is reserved for your wallet, or all 32 bytes in hex.`}
            />
          )}
          {launch && !saltReservedFor(launch.salt) && (
            <Notice tone="warning">
              <p>{t`This salt is not reserved for you. Someone who sees your transaction could take the address first.`}</p>
            </Notice>
          )}
          {launch && (
            <div className="lead">
              <Facts
                rows={{
                  [t`Predicted address`]: <PatternAddress address={launch.address} pattern={patternOf(typed)} />,
                }}
              />
            </div>
          )}
          <Button type="submit">{t`Review`}</Button>
        </Form>
      )}
    </>
  )
}
