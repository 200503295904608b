import { t } from '@lingui/core/macro'
import { isMerge } from '../../../sdk/client/internal/transfers.ts'
import type { FlowViews } from '../../flow/views.ts'
import { chain } from '../../shared/runtime.ts'
import { amountText } from '../../ui/values.tsx'
import { arrivalUnit } from './assets.ts'
import { ForwardStatus, remoteOf } from './status.tsx'

export const forwardViews: FlowViews = {
  arrivesAs: (operation, token) =>
    operation.kind === 'forward' ? arrivalUnit(token, operation.forwarding) : undefined,
  facts(operation, { gasDrop }) {
    if (operation.kind !== 'forward') return undefined
    const { action, domain, coin } = operation.forwarding
    const bridgeFee = amountText(
      coin * BigInt(operation.steps.filter((step) => !isMerge(step)).length),
      chain.nativeCurrency,
    )
    return {
      [t`On the chain`]: action === 'bridge' && remoteOf(domain)?.chain.name,
      [t`Bridge’s fee`]:
        coin > 0n && (gasDrop > 0n ? t`${bridgeFee}, within the relayer’s fee` : t`${bridgeFee}, from your wallet`),
    }
  },
  result: ({ account, status, token }) =>
    account.view.forwarded
      .filter(({ spent }) => status.deliveries.some(({ leaf }) => leaf === spent))
      .map((one) => <ForwardStatus key={one.forwarder} forwarded={one} token={token} />),
}
