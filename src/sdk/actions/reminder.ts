import { DAY } from '../core/time.ts'

/** How long before a switch opens its owner is reminded: a third of the period, and at most a month. */
export const reminderLead = (period: number) => Math.min(Math.ceil(period / 3), 30 * DAY)

const stamp = (seconds: number) => new Date(1000 * seconds).toISOString().replace(/[-:]|\.\d+/g, '')

/** A calendar file that repeats often enough to keep a switch shut. It names no amount, address or site. */
export function reminderCalendar(opensAt: number, period: number): string {
  const lead = reminderLead(period)
  const every = period - lead
  const [frequency, interval] =
    every >= DAY ? ['DAILY', Math.floor(every / DAY)] : ['HOURLY', Math.max(1, Math.floor(every / 3600))]
  const event = [
    `UID:${crypto.randomUUID()}`,
    `DTSTAMP:${stamp(Math.floor(Date.now() / 1000))}`,
    `DTSTART:${stamp(opensAt - lead)}`,
    'DURATION:PT15M',
    `RRULE:FREQ=${frequency};INTERVAL=${interval}`,
    'SUMMARY:Check in',
    ...['BEGIN:VALARM', 'ACTION:DISPLAY', 'DESCRIPTION:Check in', 'TRIGGER:PT0S', 'END:VALARM'],
  ]
  const calendar = ['VERSION:2.0', 'PRODID:-//Ghostlight//Reminder//EN', 'BEGIN:VEVENT', ...event, 'END:VEVENT']
  return ['BEGIN:VCALENDAR', ...calendar, 'END:VCALENDAR', ''].join('\r\n')
}
