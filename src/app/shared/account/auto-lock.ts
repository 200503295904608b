import { lastUse } from '../../lib/last-use.ts'
import { lockAccount, preferences, unlocked } from './accounts.ts'

const CHECK_MILLISECONDS = 5000

// By the clock and not by one timer, which would stand still while the device sleeps.
function lockIfIdle() {
  if (unlocked.get() && Date.now() - lastUse.at > preferences.get().autoLockMinutes * 60_000) lockAccount()
}

export function noteUse() {
  lockIfIdle()
  lastUse.at = Date.now()
}

export function startAutoLock() {
  for (const event of ['pointerdown', 'keydown']) addEventListener(event, noteUse, { capture: true })
  setInterval(lockIfIdle, CHECK_MILLISECONDS)
}
