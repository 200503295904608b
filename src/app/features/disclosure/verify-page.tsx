import { useState } from 'react'
import { type DisclosedFacts, type DisclosedPart, parseDisclosure } from '../../../sdk/client/internal/accounts.ts'
import { useAction } from '../../lib/action.ts'
import { readFile } from '../../lib/files.ts'
import { SyncStatus } from '../../shared/account/view.tsx'
import { scanner } from '../../shared/runtime.ts'
import { type AppToken, usePool, useTokens } from '../../shared/tokens/tokens.tsx'
import { FileField } from '../../ui/form.tsx'
import { Card, Facts, Page } from '../../ui/layout.tsx'
import { ErrorNotice, Notice } from '../../ui/notice.tsx'
import { amountText, whenText } from '../../ui/values.tsx'

type Source = Extract<DisclosedPart, { kind: 'spend' }>['sources'][number]

const sourceText = ({ commit }: Source, token: AppToken) =>
  commit ? (
    <>
      A commit of {amountText(commit.amount, token)} by <code>{commit.sender}</code>
    </>
  ) : (
    'The output of another spend, which is not disclosed'
  )

const Sources = ({ sources, token }: { sources: Source[]; token: AppToken }) => (
  <div className="stack tight">
    <p>All of these {sources.length} notes together:</p>
    <ol className="stack tight" aria-label="Sources">
      {sources.map((source) => (
        <li key={source.leafIndex}>
          {sourceText(source, token)}, in <code>{source.transaction}</code>
        </li>
      ))}
    </ol>
  </div>
)

function rowsOf(facts: DisclosedPart, token: AppToken) {
  if (facts.kind === 'payment') {
    return {
      Amount: amountText(facts.value, token),
      'Made out to': <code>{facts.address}</code>,
      When: whenText(facts.note),
      Transaction: <code>{facts.note.transaction}</code>,
    }
  }
  const {
    spends: [spend, ...earlier],
    sources,
  } = facts
  return {
    'The spend':
      spend &&
      (spend.amount > spend.fee ? (
        <>
          {amountText(spend.amount - spend.fee, token)} to <code>{spend.recipient}</code>
        </>
      ) : (
        'A private payment'
      )),
    Transaction: <code>{spend?.transaction}</code>,
    'By way of': earlier.length > 0 && `${earlier.length} earlier ${earlier.length === 1 ? 'spend' : 'spends'}`,
    'Came from': sources.length > 1 ? <Sources sources={sources} token={token} /> : sourceText(sources[0], token),
    'Made in': sources.length === 1 && <code>{sources[0].transaction}</code>,
  }
}

/** The parts of a spend can go to different recipients, so only a payment has a total. */
const totalRows = (facts: DisclosedFacts, count: number, token: AppToken) => ({
  ...(facts.kind === 'payment' && {
    Amount: <strong>{amountText(facts.value, token)}</strong>,
    'Made out to': <code>{facts.address}</code>,
  }),
  Parts: `${count}, each checked below`,
})

function Result({ facts }: { facts: DisclosedFacts }) {
  const { parts } = facts
  const pool = usePool()
  const token = useTokens(pool.data).find(facts.token)
  if (!token) return pool.error ? <ErrorNotice error={pool.error} onRetry={pool.refetch} /> : <SyncStatus />
  return (
    <Card title="The chain confirms this">
      <Facts
        rows={{
          ...(parts ? totalRows(facts, parts.length, token) : rowsOf(facts, token)),
          'Unlisted token': !token.listed && <code>{token.address}</code>,
        }}
      />
      {[...(parts ?? []).entries()].map(([at, part]) => (
        <section key={at} className="stack tight" aria-label={`Part ${at + 1}`}>
          <h3>Part {at + 1}</h3>
          <Facts rows={{ ...rowsOf(part, token), 'Made out to': undefined }} />
        </section>
      ))}
      {facts.underPolicy && (
        <Notice tone="warning">
          <p>This money is under a reveal policy and may be impossible to spend. Do not count it as a payment.</p>
        </Notice>
      )}
      <p className="muted">
        It does not prove who gave you this file
        {facts.kind === 'payment' && ', who paid, or that the payee’s app can find the payment'}.
      </p>
    </Card>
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
      title="Check a disclosure"
      lead="It is checked against the chain in this browser. You need no account, and the file is not uploaded."
    >
      <Card>
        <FileField label="Disclosure file" onFile={checking.run} />
        {checking.busy && <SyncStatus />}
        <ErrorNotice error={checking.error} />
      </Card>
      {facts && <Result facts={facts} />}
    </Page>
  )
}
