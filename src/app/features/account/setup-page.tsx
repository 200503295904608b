import { t } from '@lingui/core/macro'
import { Navigate, useSearch } from '@tanstack/react-router'
import { AccountGate } from '../../shared/account/gate.tsx'
import { Page } from '../../ui/layout.tsx'

export const SetupPage = () => (
  <Page title={t`Get started`}>
    <AccountGate start={useSearch({ strict: false }).way}>{() => <Navigate to="/" replace />}</AccountGate>
  </Page>
)
