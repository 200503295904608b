import { t } from '@lingui/core/macro'
import { formatPeriod, formatTime, formatWait, LAST_DATE } from '../../sdk/client/internal/basics.ts'
import { language, locale } from './language.ts'

/** These hold words, and stand in the app's sentences: a French browser that reads English gets “in 3 years”. */
const wordsLocale = locale.startsWith(language) ? locale : language

/** A time in Unix seconds, with its time zone. */
export const timeText = (seconds: number) => (seconds > LAST_DATE ? t`a time after the year 9999` : formatTime(seconds))

/** Such as “90 days”. */
export const periodText = (seconds: number) => formatPeriod(seconds, wordsLocale)

/** Such as “in 3 years”. */
export const waitText = (seconds: number) => formatWait(seconds, wordsLocale)
