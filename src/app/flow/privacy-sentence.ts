import { plural, t } from '@lingui/core/macro'
import type { PrivacyReport } from '../../sdk/client/internal/accounts.ts'

export interface Exposure {
  /** What the transfer shows in public: a wallet's commit, a recipient, or neither. */
  shows: 'commit' | 'recipient' | 'token'
  isRuled: boolean
}

/** What is public, and how well the rest hides. It never promises more than the rating allows. */
export function privacySentence({ rating, others }: PrivacyReport, { shows, isRuled }: Exposure): string {
  const notes = plural(others, { one: '# note of someone else', other: '# notes of other people' })
  if (shows === 'commit') {
    if (isRuled)
      return t`Your wallet, the amount and the whole rule become public, and the rule can tie a later reveal to this commit.`
    return rating === 'weak'
      ? t`Your wallet and the amount become public, and for now a later transfer would be easy to trace back to them.`
      : t`Your wallet and the amount become public, and the money then hides among ${notes}.`
  }
  if (shows === 'recipient')
    return {
      weak: t`The recipient and the amount become public, and someone could probably trace them back to you.`,
      fair: t`The recipient and the amount become public, and the money hides among ${notes}, which someone could narrow down.`,
      strong: t`The recipient and the amount become public, and the money hides among ${notes}.`,
    }[rating]
  return {
    weak: t`The amount and the recipient stay hidden, but someone could probably guess that you sent it.`,
    fair: t`The amount and the recipient stay hidden, and the money hides among ${notes}, which someone could narrow down.`,
    strong: t`The amount and the recipient stay hidden, and the money hides among ${notes}.`,
  }[rating]
}
