import { t } from '@lingui/core/macro'
import { useLocation } from '@tanstack/react-router'
import { useEffect, useState } from 'react'
import { contractAddresses } from '../../../../config.ts'
import { labelTagOf, showPass } from '../../../sdk/client/internal/applications.ts'
import type { ProofProgress } from '../../../sdk/client/internal/network.ts'
import { parseShowLink, presentationLink } from '../../../sdk/client/internal/transfers.ts'
import { STAGE_NAMES } from '../../flow/describe.ts'
import { check, useAction } from '../../lib/action.ts'
import { VaultSession } from '../../shared/account/vault-session.tsx'
import type { AccountState } from '../../shared/account/view.tsx'
import { keepProverWarm } from '../../shared/runtime.ts'
import { Button } from '../../ui/form.tsx'
import { Figure } from '../../ui/headline.tsx'
import { Card, Facts, Page } from '../../ui/layout.tsx'
import { ErrorNotice, Loading, Notice } from '../../ui/notice.tsx'
import { Hiding, labelFacts } from '../apps/label-text.tsx'

function Show({ account: { session, view } }: { account: AccountState }) {
  const { searchStr } = useLocation()
  const [progress, setProgress] = useState<ProofProgress>()
  const { value: request, error } = check(() => parseShowLink(searchStr, session.connection.network))
  const presenting = useAction(async (signal) => {
    if (request)
      location.assign(presentationLink(request, await showPass(session, request, { signal, onProgress: setProgress })))
  })
  useEffect(keepProverWarm, [])
  if (!request)
    return (
      <Notice tone="error">
        <p>{error}</p>
      </Notice>
    )
  const tag = labelTagOf(request.pass)
  const known = view.classes.find((other) => other.tag === tag)
  const obstacle = !view.notes.some((note) => note.tag === tag)
    ? t`This account holds no such pass.`
    : known?.isRevoked && t`Its issuer has revoked this pass.`
  return (
    <Card>
      <div className="lead">
        <Facts rows={{ [t`Site`]: <Figure>{new URL(request.returnTo).origin}</Figure> }} />
      </div>
      <Facts
        rows={{
          ...labelFacts(known?.label ?? request.pass),
          [t`The site learns`]: t`That you hold this pass. Not which one, nor whether you came before, unless your IP address or its cookies tell it.`,
        }}
      />
      {obstacle ? (
        <Notice tone="warning">
          <p>{obstacle}</p>
        </Notice>
      ) : (
        <>
          <Hiding label={request.pass} count={known?.notes ?? 0} />
          <ErrorNotice error={presenting.error} />
          {presenting.busy && <Loading>{STAGE_NAMES[progress?.stage ?? 'syncing']}</Loading>}
          <Button primary={!presenting.busy} onClick={presenting.busy ? presenting.cancel : presenting.run}>
            {presenting.busy ? t`Cancel` : t`Show it to this site`}
          </Button>
        </>
      )}
    </Card>
  )
}

export const ShowPage = () => (
  <Page title={t`Show a pass`} lead={t`A site asks you to show a pass. Check that it is the one you came from.`}>
    <VaultSession kind="passes" needs={contractAddresses.ACCESS_PROOF_VERIFIER_ADDRESS}>
      {(account) => <Show account={account} />}
    </VaultSession>
  </Page>
)
