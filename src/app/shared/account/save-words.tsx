import { t } from '@lingui/core/macro'
import { useState } from 'react'
import { completeWord, encodePhrase } from '../../../sdk/client/internal/accounts.ts'
import { randomBytes } from '../../../sdk/client/internal/basics.ts'
import { Button, Field, Form } from '../../ui/form.tsx'
import { Card } from '../../ui/layout.tsx'
import { Notice } from '../../ui/notice.tsx'
import { Steps } from '../../ui/steps.tsx'

export function Words({ entropy }: { entropy: Uint8Array }) {
  const words = encodePhrase(entropy).split(' ')
  // A page translator would send the words away, and change them.
  return (
    <ol className="words" aria-label={t`Your twelve words`} translate="no">
      {[...words.entries()].map(([position, word]) => (
        <li key={position}>{word}</li>
      ))}
    </ol>
  )
}

export function SaveWords({ entropy, onSaved }: { entropy: Uint8Array; onSaved(): void }) {
  const [asking, setAsking] = useState(false)
  // One word from each third of the phrase.
  const [positions] = useState(() => [...randomBytes(3)].map((byte, third) => 4 * third + (byte % 4)))
  const [answers, setAnswers] = useState<Record<number, string>>({})
  const words = encodePhrase(entropy).split(' ')
  const isRight = (position: number) => completeWord(answers[position] ?? '') === words[position]

  return (
    <Steps names={[t`Save the words`, t`Check them`]} current={Number(asking)} onStep={(step) => setAsking(step > 0)}>
      {asking ? (
        <Card
          title={t`Check your copy`}
          action={<Button small onClick={() => setAsking(false)}>{t`See the words again`}</Button>}
        >
          <p className="muted">{t`No money can arrive until you have shown that the words are saved.`}</p>
          <Form onSubmit={() => positions.every(isRight) && onSaved()}>
            {positions.map((position) => {
              const number = position + 1
              return (
                <Field
                  key={position}
                  label={t`Word ${number}`}
                  value={answers[position] ?? ''}
                  onChange={(answer) => setAnswers({ ...answers, [position]: answer })}
                  error={isRight(position) ? undefined : t`This is not word ${number}.`}
                />
              )
            })}
            <Button type="submit">{t`Confirm`}</Button>
          </Form>
        </Card>
      ) : (
        <Card title={t`Save your twelve words`}>
          <Words entropy={entropy} />
          <Notice tone="warning">
            <p>{t`Write them down, in order. They are the only way back to your money if this browser’s data is lost, and anyone who has them can take it.`}</p>
          </Notice>
          <Button primary onClick={() => setAsking(true)}>{t`I have written them down`}</Button>
        </Card>
      )}
    </Steps>
  )
}
