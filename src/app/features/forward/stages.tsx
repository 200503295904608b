import { t } from '@lingui/core/macro'
import { Trans } from '@lingui/react/macro'
import type { Hex } from 'viem'
import { bridgeConfig } from '../../../../config.ts'
import type { MessageStage, Side } from '../../../sdk/client/internal/bridge.ts'
import { Task } from '../../ui/layout.tsx'
import { Notice } from '../../ui/notice.tsx'

const ORDER: MessageStage[] = ['sent', 'signed', 'delivered']

interface Props {
  stage: MessageStage
  id: Hex
  origin: Side
  destination: Side
  /** Unix milliseconds. */
  since: number
}

export function Stages({ stage, id, origin, destination, since }: Props) {
  const [originName, destinationName] = [origin.chain.name, destination.chain.name]
  const names = [t`Sent from ${originName}`, t`Signed by the validators`, t`Delivered on ${destinationName}`]
  const reached = ORDER.indexOf(stage)
  const isLate = stage !== 'delivered' && Date.now() - since > 1000 * (bridgeConfig?.hyperlane.expectedSeconds ?? 0)
  return (
    <>
      <ol className="stack tight" aria-label={t`Stages`}>
        {names.map((name, at) => (
          <Task key={name} done={at <= reached} active={at === reached + 1}>
            {name}
          </Task>
        ))}
      </ol>
      {isLate && (
        <Notice tone="warning">
          <p>
            {t`This is taking longer than usual. The money has left ${originName}, and the bridge holds it until the message is delivered. A message never expires, so do not send it again. You can close this page.`}
          </p>
          <p>
            <Trans>
              The bridge’s operator knows it as <code>{id}</code>.
            </Trans>
          </p>
        </Notice>
      )}
    </>
  )
}
