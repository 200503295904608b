import { t } from '@lingui/core/macro'
import { Modal } from '../../ui/dialog.tsx'
import { ErrorNotice, Loading } from '../../ui/notice.tsx'
import { Shareable } from '../../ui/values.tsx'
import { pairingLinks } from './deep-links.ts'
import type { Pairing } from './open-dialog.ts'
import { isPhone } from './phone.ts'
import { WalletLinks } from './wallet-links.tsx'

export function PairingDialog({ uri, error, cancel }: Pairing) {
  return (
    <Modal title="WalletConnect" onClose={cancel}>
      <ErrorNotice error={error} />
      {!uri && !error && <Loading>{t`Contacting WalletConnect…`}</Loading>}
      {uri && (
        <>
          <p>
            {isPhone()
              ? t`Open your wallet app, approve the connection, and come back to this page.`
              : t`Scan this code with the wallet app on your phone, and approve the connection there.`}
          </p>
          {isPhone() && <WalletLinks links={pairingLinks(uri)} />}
          <Shareable name={t`pairing link`} text={uri} qr={!isPhone()} clipped />
        </>
      )}
    </Modal>
  )
}
