// What the privacy meter answers, and its words.
import type { Token } from '../config/deployment.ts'
import { formatAmount } from '../core/amount.ts'
import { formatTime } from '../core/time.ts'

export type PrivacyWarning =
  | 'small-crowd'
  | 'unusual-amount'
  | 'amount-matches-commit'
  | 'amount-matches-payment'
  | 'amount-nearly-matches'
  | 'rare-digits'
  | 'several-reveals'
  | 'run-of-merges'
  | 'soon-after-commit'
  | 'few-commits-since'
  | 'recipient-committed'
  | 'submitter-committed'
  | 'recipient-reused'
  | 'submitter-reused'
  | 'wrap-unchecked'

export type PrivacyRating = 'weak' | 'fair' | 'strong'

export interface PrivacyReport {
  /** `weak`: an observer or a payer can probably link it. `strong`: no warning, and at least 100 others' notes. */
  rating: PrivacyRating
  /** How many notes an observer must consider: those of this token and policy that could be worth enough. */
  anonymitySet: number
  /** How many of those are not the account's own. */
  others: number
  warnings: PrivacyWarning[]
  /** A smaller, round amount that the meter has checked, and the warnings that it would clear. */
  suggestion?: { amount: bigint; clears: PrivacyWarning[] }
  /** When `soon-after-commit` ends, in Unix seconds. */
  waitUntil?: number
}

export const PRIVACY_RATINGS: Record<PrivacyRating, string> = { weak: 'Weak', fair: 'Fair', strong: 'Strong' }

const LEAVE_SOME = 'Change it, and leave some behind.'
const OTHER_SENDER = 'Use a relayer where you can, or else another wallet.'

const WORDS: Record<PrivacyWarning, [risk: string, remedy: string]> = {
  'small-crowd': [
    'There are few others to hide among.',
    'Wait for more commits of this token. Smaller public amounts also hide better.',
  ],
  'unusual-amount': ['An unusual amount is easy to recognise.', 'Commit a round one.'],
  'amount-matches-commit': [
    'The amount matches what you committed, alone or with its fee or earlier reveals.',
    LEAVE_SOME,
  ],
  'amount-matches-payment': [
    'The amount matches what you were paid, so whoever paid you can find the recipient.',
    LEAVE_SOME,
  ],
  'amount-nearly-matches': ['The amount is within 2% of one of your commits or of a payment to you.', LEAVE_SOME],
  'rare-digits': [
    'The amount ends in the same rare digits as money that you committed or were paid.',
    'Use a round one.',
  ],
  'several-reveals': [
    'This takes several reveals to one address, which show what each note held. Whoever paid you one can find the recipient.',
    'Reveal less than your largest note holds, to a new address each time.',
  ],
  'run-of-merges': [
    'The merges just before this reveal show about how many notes it came from, which a payer may recognise.',
    'Merge your notes now, and reveal on another day.',
  ],
  'soon-after-commit': [
    'This token was committed to your account less than a day ago.',
    'Wait, so that timing does not link the two.',
  ],
  'few-commits-since': [
    'Few others have committed as much since your account’s commit.',
    'Wait for more commits of this token, or send less.',
  ],
  'recipient-committed': ['The recipient has made commits.', 'Use a new address.'],
  'submitter-committed': ['The wallet that sends this has made commits, which links them.', OTHER_SENDER],
  'recipient-reused': ['The recipient has received a reveal before.', 'Use a new address each time.'],
  'submitter-reused': ['The wallet that sends this has received a reveal, which links the two.', OTHER_SENDER],
  'wrap-unchecked': [
    'The RPC node did not say which wallet wrapped your tokens.',
    'Make sure that it neither sends nor receives this.',
  ],
}

/** A warning of `report` in plain words. */
export function privacyWords(warning: PrivacyWarning, { waitUntil }: PrivacyReport) {
  const [risk, remedy] = WORDS[warning]
  const isTimed = warning === 'soon-after-commit' && waitUntil
  return {
    risk,
    remedy: isTimed ? `Wait until ${formatTime(waitUntil)}, so that timing does not link the two.` : remedy,
  }
}

/** Each warning as one line, with the amount that would clear it. */
export const privacyLines = (report: PrivacyReport, { decimals, symbol }: Pick<Token, 'decimals' | 'symbol'>) =>
  report.warnings.map((warning) => {
    const { risk, remedy } = privacyWords(warning, report)
    const { amount = 0n, clears = [] } = report.suggestion ?? {}
    const fix = clears.includes(warning) ? ` ${formatAmount(amount, decimals)} ${symbol} would avoid this.` : ''
    return `${risk} ${remedy}${fix}`
  })
