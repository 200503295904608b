import { t } from '@lingui/core/macro'
import { useState } from 'react'
import { mineInWorkers } from '../../../sdk/client/internal/network.ts'
import {
  type AddressPattern,
  chanceAfter,
  expectedAttempts,
  type MiningProgress,
  parsePattern,
} from '../../../sdk/client/internal/tokens.ts'
import { check, useAction } from '../../lib/action.ts'
import { locale } from '../../lib/language.ts'
import { Button, Checkbox, Field, Form } from '../../ui/form.tsx'
import { Facts } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import { draft } from './draft.ts'
import { PatternAddress } from './pattern-address.tsx'
import { type Job, jobName } from './use-address.ts'

/** Stands in until this device's own rate is measured. */
const ASSUMED_RATE_PER_CORE = 3_000_000
const DAY = 86_400
const UNITS = [
  ['year', 365 * DAY],
  ['day', DAY],
  ['hour', 3600],
  ['minute', 60],
  ['second', 1],
] as const

const roughly = (value: number, options?: Intl.NumberFormatOptions) =>
  value.toLocaleString(locale, {
    notation: value < 1e15 ? 'compact' : 'scientific',
    compactDisplay: 'long',
    ...options,
  })

function duration(seconds: number): string {
  const [unit, size] = UNITS.find(([, length]) => seconds >= length) ?? []
  if (!size) return t`Under a second`
  const time = roughly(Math.round(seconds / size), { style: 'unit', unit, unitDisplay: 'long' })
  return t`About ${time}`
}

function Progress({ pattern, progress }: { pattern: AddressPattern; progress: MiningProgress }) {
  const { best } = progress
  const [attempts, rate] = [roughly(progress.attempts), roughly(progress.rate)]
  const chance = chanceAfter(progress.attempts, pattern)
  const share = (Math.floor(100 * chance) / 100).toLocaleString(locale, { style: 'percent' })
  return (
    <>
      <div className="lead">
        <Facts rows={{ [t`Best match so far`]: best && <PatternAddress address={best.address} pattern={pattern} /> }} />
      </div>
      <progress aria-label={t`The chance of a match by now`} value={chance} />
      <Facts
        rows={{ [t`Rate`]: t`${rate} a second`, [t`Tried`]: attempts, [t`The chance of a match by now`]: share }}
      />
    </>
  )
}

/** Give it `jobName` as its key, so that a change of token or deployer ends the search. */
export function Miner({ job, hasResult }: { job: Job; hasResult: boolean }) {
  const typed = draft.useValue()
  const [progress, setProgress] = useState<MiningProgress>()
  const { value: pattern, error } = check(() => parsePattern(typed))
  const mining = useAction(async (signal) => {
    if (!pattern) return
    setProgress(undefined)
    draft.update({ mined: undefined, step: 1 })
    const { salt } = await mineInWorkers({ ...job, pattern }, signal, setProgress)
    draft.update({ mined: { job: jobName(job), salt } })
  })
  const attempts = pattern ? expectedAttempts(pattern) : 0
  const seconds = attempts / (progress?.rate ?? ASSUMED_RATE_PER_CORE * (navigator.hardwareConcurrency || 2))
  const odds = roughly(attempts)
  const field = (name: 'prefix' | 'suffix' | 'leadingZeros') => ({
    value: typed[name],
    disabled: mining.busy,
    onChange: (text: string) => draft.update({ [name]: text, mined: undefined }),
  })
  return (
    <Form onSubmit={mining.run}>
      <div className="columns pattern-fields">
        <Field label={t`Prefix`} placeholder="cafe" {...field('prefix')} />
        <Field label={t`Suffix`} {...field('suffix')} />
        <Field label={t`Leading zeros`} inputMode="numeric" {...field('leadingZeros')} />
      </div>
      <Checkbox
        checked={typed.matchCase}
        onChange={(matchCase) => !mining.busy && draft.update({ matchCase, mined: undefined })}
      >
        {t`Match upper and lower case`}
      </Checkbox>
      {error && (typed.prefix || typed.suffix || typed.leadingZeros) && (
        <p className="field-error" role="alert">
          {error}
        </p>
      )}
      {pattern && !hasResult && (
        <Facts
          rows={{ [t`Odds`]: t`1 in ${odds}`, [progress ? t`Expected time` : t`Guessed time`]: duration(seconds) }}
        />
      )}
      {pattern && mining.busy && progress && <Progress pattern={pattern} progress={progress} />}
      {seconds > DAY && (
        <Notice tone="warning">
          <p>{t`This pattern would take days or longer. Each character that you drop makes it 16 times faster.`}</p>
        </Notice>
      )}
      <ErrorNotice error={mining.error} />
      {/* The keys keep the click that cancels from landing on a button that has just become the form's submit. */}
      {mining.busy ? (
        <Button key="cancel" onClick={mining.cancel}>{t`Cancel mining`}</Button>
      ) : (
        <Button key="start" type="submit" primary={!hasResult} quiet={hasResult} disabled={!pattern}>
          {hasResult ? t`Mine another` : t`Start mining`}
        </Button>
      )}
    </Form>
  )
}
