import { t } from '@lingui/core/macro'
import { useState } from 'react'
import {
  decodeText,
  MAX_DISTRIBUTION_ROWS,
  planDistribution,
  readTable,
} from '../../../sdk/client/internal/distribution.ts'
import { useAction } from '../../lib/action.ts'
import { readFile } from '../../lib/files.ts'
import { services } from '../../shared/runtime.ts'
import { countText, decimalComma } from '../../ui/amounts.ts'
import { Button, Choices, Field, FileField, Form } from '../../ui/form.tsx'
import { Fold } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import type { ConsoleProps } from './console-props.ts'
import { distributionDraft } from './distribution-draft.ts'
import { DistributionRun, type Plan } from './distribution-run.tsx'

const SOURCES = { wallet: t`My wallet’s balance`, mint: t`Newly minted tokens` }

export function Distribute({ token, wallet }: ConsoleProps) {
  const draft = distributionDraft(token.address)
  const { list, name, source, isBegun } = draft.useValue()
  const [plan, setPlan] = useState<Plan>()
  const planAgain = () =>
    planDistribution(services, {
      ...{ sender: wallet, token, source, decimalComma },
      file: new TextEncoder().encode(list),
      name: draft.get().name.trim() || undefined,
    })
  const reading = useAction(async (_, file?: File) => {
    if (!file) return setPlan(await planAgain())
    const bytes = await readFile(file)
    // A workbook or a picture is refused here, before its bytes replace the list.
    readTable(bytes)
    draft.update({ list: decodeText(bytes) })
  })
  const most = countText(MAX_DISTRIBUTION_ROWS)
  function startNewRound() {
    draft.update({ name: new Date().toISOString().slice(0, 19).replace('T', ' '), isBegun: false })
    setPlan(undefined)
    reading.run()
  }
  function close(isDone: boolean) {
    // The round's name stays, so that the same list is recognised if it is pasted again.
    if (isDone) draft.update({ list: '', isBegun: false })
    setPlan(undefined)
  }
  return (
    <div className="stack distribution">
      {plan ? (
        <DistributionRun
          {...{ token, source, planAgain }}
          plan={plan}
          onPlan={setPlan}
          onClose={close}
          onNewRound={startNewRound}
          onBegin={() => draft.update({ isBegun: true })}
        />
      ) : (
        <Form onSubmit={() => list.trim() && reading.run()}>
          {isBegun && (
            <Notice tone="warning">
              <p>{t`You began to pay this list, and it is not finished. Review it to see what is left.`}</p>
            </Notice>
          )}
          <Field
            label={t`Addresses and amounts`}
            rows={5}
            placeholder="0x… 100"
            value={list}
            onChange={(text) => draft.update({ list: text })}
            error={list.trim() ? undefined : t`Paste a list, or choose a file.`}
            hint={t`One address and one amount on each line, up to ${most} lines.`}
          />
          <FileField label={t`Or a CSV file`} onFile={reading.run} />
          <Choices
            label={t`Pay from`}
            value={source}
            options={SOURCES}
            onChange={(next) => draft.update({ source: next })}
          />
          <Fold title={t`Paying a list again?`} open={!!name}>
            <Field
              label={t`Name of this round`}
              value={name}
              onChange={(text) => draft.update({ name: text })}
              hint={t`This browser pays no line twice under one name.`}
            />
          </Fold>
          <ErrorNotice error={reading.error} />
          <Button type="submit" primary={false} disabled={reading.busy}>{t`Review distribution`}</Button>
        </Form>
      )}
    </div>
  )
}
