import { expect, test } from 'vitest'
import { privacySentence } from './privacy-sentence.ts'

test.each(['commit', 'recipient', 'token'])(
  'a weak rating never claims that the money hides, where the %s shows',
  (shows) => {
    const sentence = (rating, others) => privacySentence({ rating, others }, { shows, isRuled: false })
    expect(sentence('weak', 500)).toMatch(/trace|guess/)
    expect(sentence('weak', 500)).not.toContain('hides among')
    expect(sentence('strong', 500)).toContain('hides among 500 notes of other people.')
  },
)
