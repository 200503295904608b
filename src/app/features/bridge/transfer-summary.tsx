import { t } from '@lingui/core/macro'
import { type Bridge, endsOf } from '../../../sdk/client/internal/bridge.ts'
import { CopyWarning } from '../../shared/tokens/token-line.tsx'
import type { AppToken } from '../../shared/tokens/tokens.tsx'
import { Figure } from '../../ui/headline.tsx'
import { Facts } from '../../ui/layout.tsx'
import { amountText } from '../../ui/values.tsx'
import type { BridgeEntry } from './transfers.ts'
import { useUnits } from './units.ts'

export function TransferSummary({
  bridge,
  entry: { transfer, thenCommit },
  token,
}: {
  bridge: Bridge
  entry: BridgeEntry
  token: AppToken
}) {
  const { origin, destination } = endsOf(bridge, transfer)
  const { sent, arriving } = useUnits(transfer, token)
  const [originName, destinationName] = [origin.side.chain.name, destination.side.chain.name]
  const fee = amountText(transfer.fee, origin.side.chain.nativeCurrency)
  const { tokenFee = 0n } = transfer
  return (
    <>
      <CopyWarning token={token} />
      <div className="lead">
        <Facts
          rows={{
            [t`Amount`]: <Figure>{amountText(transfer.amount, sent)}</Figure>,
            [t`To ${destinationName}`]: <code>{transfer.to}</code>,
          }}
        />
      </div>
      <Facts
        rows={{
          [t`Arrives as`]: arriving.symbol !== sent.symbol && amountText(transfer.amount, arriving),
          [t`Unlisted token`]: !token.listed && <code>{token.address}</code>,
          [t`From ${originName}`]: <code>{transfer.sender}</code>,
          [t`Token abroad`]: <code>{transfer.route.remoteToken}</code>,
          [t`Route’s fee`]: tokenFee > 0n && amountText(tokenFee, sent),
          [t`Your wallet pays`]: tokenFee > 0n && amountText(transfer.amount + tokenFee, sent),
          [t`Bridge’s fee`]: t`${fee}, and the network’s`,
          [t`Then`]: thenCommit && t`A commit into your private account, which you confirm once it has arrived`,
        }}
      />
    </>
  )
}
