import { devices } from '@playwright/test'

export const USER_AGENTS = { Android: devices['Pixel 7'].userAgent, iPhone: devices['iPhone 15'].userAgent }
export const PHONE_VIEWPORT = { width: 360, height: 800 }

/** Options for `newBrowser`. */
export const phone = (name) => ({ userAgent: USER_AGENTS[name], viewport: PHONE_VIEWPORT, hasTouch: true })
