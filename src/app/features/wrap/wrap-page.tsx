import { t } from '@lingui/core/macro'
import { AccountGate } from '../../shared/account/gate.tsx'
import { Synced } from '../../shared/account/view.tsx'
import { Page } from '../../ui/layout.tsx'
import { UnwrapWizard } from './unwrap.tsx'
import { WrapWizard } from './wrap-wizard.tsx'

export const WrapPage = () => (
  <Page title={t`Wrap and commit`} lead={t`Take any ERC-20 on this chain into your private account, one for one.`}>
    <AccountGate spending>
      {(session) => <Synced session={session}>{(account) => <WrapWizard account={account} />}</Synced>}
    </AccountGate>
  </Page>
)

export const UnwrapPage = () => (
  <Page
    title={t`Reveal and unwrap`}
    lead={t`Send a wrapped token out of your private account as the token that it stands for.`}
  >
    <AccountGate spending>
      {(session) => <Synced session={session}>{(account) => <UnwrapWizard account={account} />}</Synced>}
    </AccountGate>
  </Page>
)
