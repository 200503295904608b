import { plural, t } from '@lingui/core/macro'
import { Trans } from '@lingui/react/macro'
import { useState } from 'react'
import { type DisclosedFacts, type DisclosedPart, parseDisclosure } from '../../../sdk/client/internal/accounts.ts'
import { useAction } from '../../lib/action.ts'
import { readFile } from '../../lib/files.ts'
import { SyncStatus } from '../../shared/account/view.tsx'
import { scanner } from '../../shared/runtime.ts'
import { type AppToken, usePool, useTokens } from '../../shared/tokens/tokens.tsx'
import { countText } from '../../ui/amounts.ts'
import { FileField } from '../../ui/form.tsx'
import { Figure, Success } from '../../ui/headline.tsx'
import { Card, Facts, Page } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import { amountText, whenText } from '../../ui/values.tsx'

type Source = Extract<DisclosedPart, { kind: 'spend' }>['sources'][number]

function sourceText({ commit }: Source, token: AppToken) {
  if (!commit) return t`The output of another spend, which is not disclosed`
  const [amount, sender] = [amountText(commit.amount, token), commit.sender]
  return (
    <Trans>
      A commit of {amount} by <code>{sender}</code>
    </Trans>
  )
}

function SourceItem({ source, token }: { source: Source; token: AppToken }) {
  const [origin, transaction] = [sourceText(source, token), source.transaction]
  return (
    <li>
      <Trans>
        {origin}, in <code>{transaction}</code>
      </Trans>
    </li>
  )
}

function Sources({ sources, token }: { sources: Source[]; token: AppToken }) {
  const count = countText(sources.length)
  return (
    <div className="stack tight">
      <p>{t`All of these ${count} notes together:`}</p>
      <ol className="stack tight" aria-label={t`Sources`}>
        {sources.map((source) => (
          <SourceItem key={source.leafIndex} source={source} token={token} />
        ))}
      </ol>
    </div>
  )
}

const revealText = (amount: string, recipient: string) => (
  <Trans>
    {amount} to <code>{recipient}</code>
  </Trans>
)

const partName = (number: number) => t`Part ${number}`

function rowsOf(facts: DisclosedPart, token: AppToken) {
  if (facts.kind === 'payment')
    return { [t`When`]: whenText(facts.note), [t`Transaction`]: <code>{facts.note.transaction}</code> }
  const {
    spends: [spend],
    sources,
  } = facts
  const count = facts.spends.length - 1
  return {
    [t`The spend`]:
      spend &&
      (spend.amount > spend.fee
        ? revealText(amountText(spend.amount - spend.fee, token), spend.recipient)
        : t`A private payment`),
    [t`Transaction`]: <code>{spend?.transaction}</code>,
    [t`By way of`]: count > 0 && plural(count, { one: '# earlier spend', other: '# earlier spends' }),
    [t`Came from`]: sources.length > 1 ? <Sources sources={sources} token={token} /> : sourceText(sources[0], token),
    [t`Made in`]: sources.length === 1 && <code>{sources[0].transaction}</code>,
  }
}

function Result({ facts }: { facts: DisclosedFacts }) {
  const { parts } = facts
  const pool = usePool()
  const token = useTokens(pool.data).find(facts.token)
  if (!token) return pool.error ? <ErrorNotice error={pool.error} onRetry={pool.refetch} /> : <SyncStatus />
  const count = countText(parts?.length ?? 1)
  // Money under a policy may never be spendable, so it must not look like a payment that has succeeded.
  const Frame = facts.underPolicy ? Card : Success
  return (
    <Frame title={t`The chain confirms this`}>
      {/* The parts of a spend can go to different recipients, so only a payment has a total. */}
      {facts.kind === 'payment' && (
        <div className="lead">
          <Facts
            rows={{
              [t`Amount`]: <Figure>{amountText(facts.value, token)}</Figure>,
              [t`Made out to`]: <code>{facts.address}</code>,
            }}
          />
        </div>
      )}
      <Facts
        rows={{
          ...(parts ? { [t`Parts`]: t`${count}, each checked below` } : rowsOf(facts, token)),
          [t`Unlisted token`]: !token.listed && <code>{token.address}</code>,
        }}
      />
      {[...(parts ?? []).entries()].map(([at, part]) => (
        <section key={at} className="stack tight" aria-label={partName(at + 1)}>
          <h3>{partName(at + 1)}</h3>
          <Facts
            rows={{ [t`Amount`]: part.kind === 'payment' && amountText(part.value, token), ...rowsOf(part, token) }}
          />
        </section>
      ))}
      {facts.underPolicy && (
        <Notice tone="warning">
          <p>{t`This money is under a reveal policy and may be impossible to spend. Do not count it as a payment.`}</p>
        </Notice>
      )}
      <p className="muted">
        {facts.kind === 'payment'
          ? t`It does not prove who gave you this file, who paid, or that the payee’s app can find the payment.`
          : t`It does not prove who gave you this file.`}
      </p>
    </Frame>
  )
}

export function VerifyPage() {
  const [facts, setFacts] = useState<DisclosedFacts>()
  const checking = useAction(async (_, file: File) => {
    setFacts(undefined)
    setFacts(await scanner.checkDisclosure(parseDisclosure(await readFile(file))))
  })
  return (
    <Page
      title={t`Check a disclosure`}
      lead={t`It is checked against the chain in this browser. You need no account, and the file is not uploaded.`}
    >
      <Card>
        <FileField label={t`Disclosure file`} onFile={checking.run} />
        {checking.busy && <SyncStatus />}
        <ErrorNotice error={checking.error} />
      </Card>
      {facts && <Result facts={facts} />}
    </Page>
  )
}
