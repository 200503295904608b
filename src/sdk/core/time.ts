import { GhostError } from '../../protocol/error.ts'
import { tidy } from './text.ts'

export const DAY = 86_400
/** The last second of the year 9999. */
export const LAST_DATE = 253_402_300_799

let timeLocale: string | undefined

/** For the times in the SDK's messages too. Until it is called, they follow the device's locale. */
export function setTimeLocale(locale: string) {
  timeLocale = locale
}

/** Formats a time in this device's time zone, and names the zone. */
export function formatTime(seconds: number): string {
  if (seconds > LAST_DATE) return 'a time after the year 9999'
  return new Date(1000 * seconds).toLocaleString(timeLocale, {
    year: 'numeric',
    month: 'short',
    day: 'numeric',
    hour: 'numeric',
    minute: '2-digit',
    second: seconds % 60 ? '2-digit' : undefined,
    timeZoneName: 'short',
  })
}

export function formatPeriod(seconds: number, locale = 'en'): string {
  const [size, unit] = seconds % DAY === 0 ? [DAY, 'day'] : seconds % 3600 === 0 ? [3600, 'hour'] : [1, 'second']
  const format = new Intl.NumberFormat(locale, { style: 'unit', unit, unitDisplay: 'long', useGrouping: false })
  return format.format(seconds / size)
}

export const YEAR = 365.25 * DAY
const UNITS = { year: YEAR, month: YEAR / 12, day: DAY, hour: 3600, minute: 60 }

/** How far off a later time is, such as “in 36 years”. A unit needs a count of two, so 14 months are not “1 year”. */
export function formatWait(seconds: number, locale = 'en'): string {
  const [unit, size] = Object.entries(UNITS).find(([, size]) => seconds >= 2 * size) ?? ['minute', 60]
  return new Intl.RelativeTimeFormat(locale).format(Math.max(1, Math.round(seconds / size)), unit as keyof typeof UNITS)
}

/** `2030-01-31T09:00` in this device's time zone, as Unix seconds. */
export function parseLocalTime(input: string): number {
  const parts = /^(\d{4})-(\d\d)-(\d\d)[T ](\d\d):(\d\d)(?::(\d\d))?$/.exec(tidy(input))?.slice(1)
  if (!parts) throw new GhostError('INVALID_INPUT', 'Give a whole date and time, with a four-digit year.')
  const [year = 0, month = 0, day, hour, minute, second] = parts.map((part) => Number(part ?? 0))
  const date = new Date(year, month - 1, day, hour, minute, second)
  const readBack = [date.getFullYear(), date.getMonth() + 1, date.getDate(), date.getHours(), date.getMinutes()]
  if (readBack.join() !== [year, month, day, hour, minute].join() || year <= 1970)
    throw new GhostError('INVALID_INPUT', 'There is no such time in your time zone. Clocks may change on that night.')
  return date.getTime() / 1000
}
