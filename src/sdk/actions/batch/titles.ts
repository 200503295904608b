// What a column's title says about it. Every pattern is matched against `titleWords`.

/** A title in lower case with single spaces, and without a remark in brackets: `walletAddress` is “wallet address”. */
export const titleWords = (title: string) =>
  title
    .slice(0, 100)
    .replace(/[([].*/, '')
    .replace(/(?<=[a-z]{2})(?=[A-Z][a-z])/g, ' ')
    .toLowerCase()
    .replace(/[\s_:*-]+/g, ' ')
    .trim()

const PAYEE = 'to|recipient|receiver|payee|beneficiary|destination'
const AMOUNT =
  '(?:(?:token|net|total|payment|payout) ?)?amount|amount to (?:pay|send)|value|sum|salary|net pay|quantity|qty|tokens'

export const TITLES = {
  address: new RegExp(
    `^(${PAYEE})$|^((${PAYEE}|private|public|ghost|eth|ethereum|evm|payout) ?)?(wallet|(wallet ?)?addr(ess)?)$`,
  ),
  amount: new RegExp(`^(${AMOUNT})$`),
  token: /^((token|asset|coin) ?)?(symbol|ticker)$|^(token|asset|coin|currency)$|^token ?(address|contract)$/,
  /** Titles that are too vague to choose a column by, and too close to pass over. */
  aboutToken:
    /^(?!.*\b(id|amount|value|price|balance|decimals|standard)\b).*\b(token|coin|currency|asset|ccy|währung|devise|moneda|moeda|valuta)\b/,
  /** Titles that may give the unit of the amounts, or something else, such as a month or a part of a company. */
  aboutUnit: /^((paid|pay|payable|payment|payout) (in|with)|units?|denom(ination)?|multiplier|scale)$/,
  /** Names and free text, in which a cell may spell a unit by chance. */
  label: new RegExp(
    `\\b(${PAYEE}|(first|last|full|sur|nick|user)?name|notes?|memo|comments?|description|remarks?|label|ref|reference|employee|contributor|contractor|member|person|vendor|supplier|company|handle|initials|department|dept|division|business unit|team|group|project|role|title|category|gender|size|grade)$`,
  ),
  name: new RegExp(
    `^((full|${PAYEE}|employee) ?)?name$|^(${PAYEE}|employee|contributor|contractor|vendor|supplier|label)$`,
  ),
  tokenType: /^token ?(type|standard)$/,
  /** Free text, in which a number may be the rest of an amount that a comma has split. */
  text: /^$|name|note|memo|comment|description|remark/,
  /** Numbers that are not money to pay. */
  notAmount:
    /^(?!.*\b(amount|value|sum|total|pay|salary|due|net|gross)\b)(.*\b(id|no|nr|number|index|hours|days|date|time|timestamp|rate|decimals|phone|zip|postcode|name|notes?|memo|comments?|description|remarks?|ref|reference)\b|(#|row|line|invoice|year|month|week|period)$)/,
}

/** The unit that an amount column's title names: `Amount (gUSDC)`, `Amount in gUSDC`, `gUSDC amount` or `gUSDC`. */
export function unitInTitle(title: string, isUnit: (text: string) => boolean): string | undefined {
  const bracketed = /[([] ?(?:in )?([^)\]]+)/i.exec(title)?.[1]?.trim()
  return bracketed || (TITLES.amount.test(titleWords(title)) ? undefined : title.split(/[\s_:,/-]+/).find(isUnit))
}

/** Whether a title says “amount”, or nothing at all, apart from its unit. */
export function namesAmount(title: string, isUnit: (text: string) => boolean): boolean {
  const unit = unitInTitle(title, isUnit)
  const words = titleWords(unit ? title.replace(unit, '') : title).replace(/ in$/, '')
  return TITLES.amount.test(words) || (words === '' && !!unit && isUnit(unit))
}
