import { t } from '@lingui/core/macro'
import { isMerge, type Operation, type Status } from '../../sdk/client/internal/transfers.ts'
import { Task } from '../ui/layout.tsx'

interface Props {
  operation: Operation
  steps: Status['steps']
  /** The step that is being sent. */
  active: number | undefined
}

const partText = (part: number, count: number) => t`Part ${part} of ${count}`

/** The progress of a transfer of several transactions. Its merges share one line, since there can be hundreds. */
export function StepList({ operation, steps, active }: Props) {
  if (steps.length < 2) return null
  const merges = operation.steps.filter(isMerge).length
  const merged = steps.slice(0, merges).filter((step) => step === 'done').length
  return (
    <ol className="stack tight">
      {merges > 0 && (
        <Task done={merged === merges} active={active !== undefined && active < merges}>
          {t`Merge your notes: ${merged} of ${merges} done`}
        </Task>
      )}
      {[...steps.entries()].slice(merges).map(([at, step]) => (
        <Task key={at} done={step === 'done'} active={active === at}>
          {merges > 0 ? t`Send the whole amount` : partText(at + 1, steps.length)}
        </Task>
      ))}
    </ol>
  )
}
