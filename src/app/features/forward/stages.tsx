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
  const names = [`Sent from ${origin.chain.name}`, 'Signed by the validators', `Delivered on ${destination.chain.name}`]
  const reached = ORDER.indexOf(stage)
  const isLate = stage !== 'delivered' && Date.now() - since > 1000 * (bridgeConfig?.hyperlane.expectedSeconds ?? 0)
  return (
    <>
      <ol className="stack tight" aria-label="Stages">
        {names.map((name, at) => (
          <Task key={name} done={at <= reached} active={at === reached + 1}>
            {name}
          </Task>
        ))}
      </ol>
      {isLate && (
        <Notice tone="warning">
          <p>
            This is taking longer than usual. The money has left {origin.chain.name}, and the bridge holds it until the
            message is {stage === 'sent' ? 'signed and ' : ''}delivered. A message never expires, so do not send it
            again. You can close this page.
          </p>
          <p>
            The bridge’s operator knows it as <code>{id}</code>.
          </p>
        </Notice>
      )}
    </>
  )
}
