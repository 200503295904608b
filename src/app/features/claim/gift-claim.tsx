import { t } from '@lingui/core/macro'
import { Link } from '@tanstack/react-router'
import { useState } from 'react'
import { encodePrivateAddress } from '../../../sdk/client/internal/accounts.ts'
import { giftNote, type Operation, parseRecipient, statusOf } from '../../../sdk/client/internal/transfers.ts'
import { ReviewScreen } from '../../flow/review.tsx'
import { defaultRoute } from '../../flow/route.ts'
import { Run } from '../../flow/run.tsx'
import type { FlowViews } from '../../flow/views.ts'
import { check } from '../../lib/action.ts'
import { AccountGate } from '../../shared/account/gate.tsx'
import type { AccountState } from '../../shared/account/view.tsx'
import { network } from '../../shared/runtime.ts'
import { type AppToken, addPrivateToken, useTokens } from '../../shared/tokens/tokens.tsx'
import { Button, Field, Form } from '../../ui/form.tsx'
import { Figure } from '../../ui/headline.tsx'
import { Card } from '../../ui/layout.tsx'
import { Notice } from '../../ui/notice.tsx'
import { Steps } from '../../ui/steps.tsx'
import { Tabs } from '../../ui/tabs.tsx'
import { amountText } from '../../ui/values.tsx'
import { openedGift } from '../gifts/opened-link.ts'

const privateViews: FlowViews = { destination: () => t`Your private account` }

// The meter's advice is about amounts, and a gift is claimed whole.
const publicViews: FlowViews = {
  privacy: () => (
    <Notice tone="warning">
      <p>{t`This is a public reveal. To keep the gift private, claim it into a private account instead.`}</p>
    </Notice>
  ),
}

const isPublic = (to: string) => to.startsWith('0x')

/** One that was given up counts again if it has landed after all. */
const claimsOf = ({ operations, view }: AccountState) =>
  operations.flatMap((stored) =>
    stored.kind === 'claim' && (stored.closed !== 'stopped' || statusOf(stored, view).isDone) ? stored : [],
  )

interface Props {
  gift: AccountState
  token: AppToken
  /** Called when a claim is confirmed, and again when it is given up. */
  onBusy(isBusy: boolean): void
}

function Claim({ gift, token, to, onBack, onBusy }: Props & { to: string; onBack?(): void }) {
  const [confirmed, setConfirmed] = useState<Operation>()
  const [route, setRoute] = useState(defaultRoute)
  const operation = claimsOf(gift).find((stored) => stored.to === to) ?? confirmed
  const views = isPublic(to) ? publicViews : privateViews
  function confirm(planned: Operation) {
    if (!isPublic(to)) addPrivateToken(token.address)
    setConfirmed(planned)
    onBusy(true)
  }
  function onStopped() {
    setConfirmed(undefined)
    onBusy(false)
    onBack?.()
  }
  if (!operation)
    return (
      <ReviewScreen
        session={gift.session}
        token={token}
        kind="claim"
        isPublic={isPublic(to)}
        views={views}
        route={route}
        onRoute={setRoute}
        request={() => ({ kind: 'claim', to })}
        onConfirm={confirm}
        onBack={onBack}
      />
    )
  return (
    <Run account={gift} operation={operation} confirmed={confirmed} views={views} onStopped={onStopped}>
      <Link to="/" className="button primary" onClick={openedGift.clear}>
        {isPublic(to) ? t`Done` : t`See it in your account`}
      </Link>
    </Run>
  )
}

/** Needs no account and, through a relayer, no wallet. */
function ClaimInPublic({ gift, token, begunFor, onBusy }: Props & { begunFor: string | undefined }) {
  const [text, setText] = useState(begunFor ?? '')
  const [step, setStep] = useState(begunFor ? 2 : 0)
  const to = check(() => parseRecipient(text, network.deployment, token.address))
  return (
    <Steps names={[t`Address`, t`Review`, t`Claim`]} current={step} onStep={step < 2 ? () => setStep(0) : undefined}>
      {step > 0 && to.value ? (
        <Claim
          gift={gift}
          token={token}
          to={to.value}
          onBack={() => setStep(0)}
          onBusy={(isBusy) => {
            setStep(2)
            onBusy(isBusy)
          }}
        />
      ) : (
        <Card>
          <Form onSubmit={() => to.value && setStep(1)}>
            <Field
              label={t`Recipient`}
              placeholder="0x…"
              value={text}
              onChange={setText}
              error={to.error}
              hint={t`An address of your own wallet. You need no account, and no coin for gas.`}
            />
            <Button type="submit">{t`Review`}</Button>
          </Form>
        </Card>
      )}
    </Steps>
  )
}

export function GiftClaim({ gift }: { gift: AccountState }) {
  const tokens = useTokens(gift.view)
  const [begun] = claimsOf(gift)
  const begunFor = begun && isPublic(begun.to) ? begun.to : undefined
  const [way, setWay] = useState<'private' | 'public'>(begunFor ? 'public' : 'private')
  const [isBusy, setBusy] = useState(false)
  const { value: note, error } = check(() => giftNote(gift.view))
  const isTaken = note?.spend && !gift.operations.some((operation) => statusOf(operation, gift.view).isDone)
  if (!note || isTaken)
    return (
      <Notice tone="warning">
        <p>{error ?? t`This gift has already been claimed, or its sender took it back.`}</p>
      </Notice>
    )
  const token = tokens.at(note.token)
  return (
    <>
      {!note.spend && (
        <section className="night stack tight">
          <p>
            {t`This link holds`} <Figure>{amountText(note.value, token)}</Figure>
          </p>
          <p className="hint">
            {!token.listed && t`It is an unlisted token, which may copy another’s name.`}{' '}
            {t`It is yours only once you have claimed it.`}
          </p>
        </section>
      )}
      <Tabs
        label={t`Where to claim it`}
        value={way}
        onChange={setWay}
        options={{ private: t`To a private account`, public: t`To a wallet address` }}
        isFixed={!!begun || isBusy}
      >
        {way === 'public' ? (
          <ClaimInPublic gift={gift} token={token} begunFor={begunFor} onBusy={setBusy} />
        ) : (
          <AccountGate spending>
            {({ keys }) => <Claim gift={gift} token={token} to={encodePrivateAddress(keys)} onBusy={setBusy} />}
          </AccountGate>
        )}
      </Tabs>
    </>
  )
}
