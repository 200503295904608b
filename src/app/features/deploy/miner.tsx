import { useState } from 'react'
import { mineInWorkers } from '../../../sdk/client/internal/network.ts'
import {
  chanceAfter,
  expectedAttempts,
  type MiningJob,
  type MiningProgress,
  parsePattern,
} from '../../../sdk/client/internal/tokens.ts'
import { check, useAction } from '../../lib/action.ts'
import { Button, Checkbox, Field } from '../../ui/form.tsx'
import { Facts } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import { draft } from './draft.ts'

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

const count = (value: number) =>
  value.toLocaleString('en', { notation: value < 1e15 ? 'compact' : 'scientific', compactDisplay: 'long' })

function duration(seconds: number): string {
  const [unit, size] = UNITS.find(([, length]) => seconds >= length) ?? []
  return size
    ? `About ${count(Math.round(seconds / size))} ${unit}${Math.round(seconds / size) === 1 ? '' : 's'}`
    : 'Under a second'
}

export const jobName = ({ deployer, initCodeHash }: Omit<MiningJob, 'pattern'>) => `${deployer} ${initCodeHash}`

/** Give it `jobName` as its key, so that a change of token or deployer ends the search. */
export function Miner({ job }: { job: Omit<MiningJob, 'pattern'> }) {
  const typed = draft.useValue()
  const [progress, setProgress] = useState<MiningProgress>()
  const { value: pattern, error } = check(() => parsePattern(typed))
  const mining = useAction(async (signal) => {
    if (!pattern) return
    setProgress(undefined)
    const { salt } = await mineInWorkers({ ...job, pattern }, signal, setProgress)
    draft.update({ mined: { job: jobName(job), salt } })
  })
  const seconds = pattern
    ? expectedAttempts(pattern) / (progress?.rate ?? ASSUMED_RATE_PER_CORE * (navigator.hardwareConcurrency || 2))
    : 0
  const field = (name: 'prefix' | 'suffix' | 'leadingZeros') => ({
    value: typed[name],
    disabled: mining.busy,
    onChange: (text: string) => draft.update({ [name]: text, mined: undefined }),
  })
  const live = mining.busy && progress
  return (
    <>
      <div className="columns">
        <Field label="Leading zeros" inputMode="numeric" {...field('leadingZeros')} />
        <Field label="Prefix" {...field('prefix')} />
        <Field label="Suffix" {...field('suffix')} />
      </div>
      <Checkbox
        checked={typed.matchCase}
        onChange={(matchCase) => !mining.busy && draft.update({ matchCase, mined: undefined })}
      >
        Match upper and lower case in the checksummed address
      </Checkbox>
      {error && (typed.prefix || typed.suffix || typed.leadingZeros) && (
        <p className="field-error" role="alert">
          {error}
        </p>
      )}
      {pattern && (
        <Facts
          rows={{
            Odds: `1 in ${count(expectedAttempts(pattern))}`,
            'Expected time': duration(seconds) + (progress ? '' : ' (a guess, until mining starts)'),
            Rate: live && `${count(live.rate)} a second`,
            Tried:
              live &&
              `${count(live.attempts)}; ${Math.floor(100 * chanceAfter(live.attempts, pattern))}% of searches end by now`,
          }}
        />
      )}
      {seconds > DAY && (
        <Notice tone="warning">
          <p>This pattern would take days or longer. Each character that you drop makes it 16 times faster.</p>
        </Notice>
      )}
      <ErrorNotice error={mining.error} />
      {mining.busy ? (
        <Button onClick={mining.cancel}>Cancel mining</Button>
      ) : (
        <Button disabled={!pattern} onClick={mining.run}>
          Start mining
        </Button>
      )}
    </>
  )
}
