import { expect, test } from 'vitest'
import { groupsAround } from './snapshot-check.ts'

const events = Array.from({ length: 129 }, (_, block) => ({ kind: 'note', block }))
const padding = Array(100).fill({ kind: 'policy' })
const ledger = { entries: events.toSpliced(5, 0, ...padding).map((event) => ({ event })) }

test.each([
  ['among repeated policies', 5, events.slice(0, 64)],
  ['that is the newest', 128, events.slice(64)],
])('a note %s is read with a whole group', (_, at, group) => expect(groupsAround(ledger, [events[at]])).toEqual(group))
