import { t } from '@lingui/core/macro'
import { type Address, encodeFunctionData, getContract, parseAbi } from 'viem'
import { transact } from '../../../sdk/client/internal/network.ts'
import { useAction } from '../../lib/action.ts'
import { connection, devnet } from '../../shared/runtime.ts'
import { currentWallet } from '../../shared/wallet/wallet.tsx'
import { Button } from '../../ui/form.tsx'
import { ErrorNotice } from '../../ui/notice.tsx'

const ART = parseAbi(['function mint(address)', 'function lastId() view returns (uint256)'])
const BADGES = parseAbi([
  'function mint(address, uint256, uint256)',
  'function balanceOf(address, uint256) view returns (uint256)',
])

/** Mints something to try the escrow with, and fills the form in. */
export function DemoItems({ onMinted }: { onMinted(item: { collection: Address; id: string; amount: string }): void }) {
  const minting = useAction(async (signal, collection: Address, unique: boolean) => {
    const wallet = await currentWallet()
    const { address } = wallet.account
    const at = { address: collection, client: connection.client }
    const count = () =>
      unique
        ? getContract({ ...at, abi: ART }).read.lastId()
        : getContract({ ...at, abi: BADGES }).read.balanceOf([address, 1n])
    const data = unique
      ? encodeFunctionData({ abi: ART, functionName: 'mint', args: [address] })
      : encodeFunctionData({ abi: BADGES, functionName: 'mint', args: [address, 1n, 5n] })
    const before = await count()
    await transact(connection, wallet, { to: collection, data }, async () => (await count()) > before, { signal })
    onMinted({ collection, id: unique ? String(await count()) : '1', amount: '1' })
  })
  const items = devnet?.demoItems
  if (!items) return null
  return (
    <>
      <div className="row">
        <Button small disabled={minting.busy} onClick={() => minting.run(items.art, true)}>
          {t`Mint a unique item (devnet only)`}
        </Button>
        <Button small disabled={minting.busy} onClick={() => minting.run(items.badges, false)}>
          {t`Mint five badges (devnet only)`}
        </Button>
      </div>
      <ErrorNotice error={minting.error} />
    </>
  )
}
