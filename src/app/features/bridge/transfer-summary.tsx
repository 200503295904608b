import { type Bridge, endsOf } from '../../../sdk/client/internal/bridge.ts'
import { CopyWarning } from '../../shared/tokens/token-line.tsx'
import type { AppToken } from '../../shared/tokens/tokens.tsx'
import { Facts } from '../../ui/layout.tsx'
import { amountText } from '../../ui/values.tsx'
import type { BridgeEntry } from './transfers.ts'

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
  return (
    <>
      <CopyWarning token={token} />
      <Facts
        rows={{
          Amount: <strong>{amountText(transfer.amount, token)}</strong>,
          'Unlisted token': !token.listed && <code>{token.address}</code>,
          [`From ${origin.side.chain.name}`]: <code>{transfer.sender}</code>,
          [`To ${destination.side.chain.name}`]: <code>{transfer.to}</code>,
          'Token abroad': <code>{transfer.route.remoteToken}</code>,
          'Bridge’s fee': `${amountText(transfer.fee, origin.side.chain.nativeCurrency)}, and the network’s`,
          Then: thenCommit && 'A commit into your private account, which you confirm once it has arrived',
        }}
      />
    </>
  )
}
