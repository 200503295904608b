import { mkdirSync, writeFileSync } from 'node:fs'
import { expect } from '@playwright/test'
import { listen } from '../../src/services/http/listen.ts'
import { test as base } from '../support/fixtures.ts'
import { PHONE_VIEWPORT, USER_AGENTS } from '../support/phones.ts'
import { startChromium, startFirefox } from './puppeteer.ts'
import { startWebKit } from './webkit.ts'

const DESKTOP_VIEWPORT = { width: 1280, height: 800 }

export const BROWSERS = {
  WebKit: { start: startWebKit, viewport: DESKTOP_VIEWPORT },
  Firefox: { start: startFirefox, viewport: DESKTOP_VIEWPORT },
  iPhone: { start: startWebKit, viewport: PHONE_VIEWPORT, userAgent: USER_AGENTS.iPhone },
  Android: { start: startChromium, viewport: PHONE_VIEWPORT, userAgent: USER_AGENTS.Android },
}

/** Runs in the page. */
function textsAt(xpath) {
  const found = document.evaluate(xpath, document, null, XPathResult.ORDERED_NODE_SNAPSHOT_TYPE)
  return Array.from({ length: found.snapshotLength }, (_, index) => found.snapshotItem(index).textContent.trim())
}

/** Runs in the page. */
function isUsable(xpath) {
  const element = document.evaluate(xpath, document, null, XPathResult.FIRST_ORDERED_NODE_TYPE).singleNodeValue
  element?.scrollIntoView({ block: 'center' })
  const { x, y, width, height } = element?.getBoundingClientRect() ?? {}
  // A click would miss an element that is still sliding in.
  const isSteady = !document
    .getAnimations()
    .some(({ effect, playState }) => playState === 'running' && effect.target.contains(element))
  // Two quick clicks at one place count as a double click, whose second half the app ignores.
  const last = window.lastPress
  const isRepeat =
    last && performance.now() - last.at < 600 && Math.hypot(x + width / 2 - last.x, y + height / 2 - last.y) < 50
  return (
    !!element &&
    !element.disabled &&
    isSteady &&
    !isRepeat &&
    element.contains(document.elementFromPoint(x + width / 2, y + height / 2))
  )
}

/**
 * Runs in the page. The page can move between a check and a click, and the drivers do not notice. As Playwright does,
 * this keeps a click that misses from the page. `window.endClick()` then says whether the element got it.
 */
function watchClick(xpath) {
  const watching = new AbortController()
  const seen = { element: null, isMissed: false, isClicked: false }
  function judge(event) {
    if (seen.isClicked || !event.isTrusted) return
    if (event.type === 'pointerdown') {
      window.lastPress = { at: performance.now(), x: event.clientX, y: event.clientY }
      seen.element = document.evaluate(xpath, document, null, XPathResult.FIRST_ORDERED_NODE_TYPE).singleNodeValue
    }
    // Some elements act on the press, and are gone by the release.
    if (!seen.isMissed && seen.element?.isConnected === false) return
    seen.isMissed ||= !seen.element?.contains(event.target)
    seen.isClicked = !seen.isMissed && event.type === 'click'
    if (!seen.isMissed) return
    event.preventDefault()
    event.stopImmediatePropagation()
  }
  for (const type of ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click'])
    addEventListener(type, judge, { capture: true, signal: watching.signal })
  window.endClick = () => {
    watching.abort()
    return seen.isClicked || (!seen.isMissed && seen.element?.isConnected === false)
  }
}

/** Adds waiting to a driver. Elements are named by XPath, which every driver understands. */
function tabOf(driver, name) {
  const usable = (xpath) =>
    expect.poll(() => driver.evaluate(isUsable, xpath), { message: xpath, intervals: [100] }).toBe(true)
  const texts = (xpath) => driver.evaluate(textsAt, xpath)
  async function aim(xpath) {
    if (!(await driver.evaluate(isUsable, xpath))) return 'not usable'
    await driver.evaluate(watchClick, xpath)
    const failure = await driver.click(xpath).then(() => 'missed', String)
    return (await driver.evaluate(() => window.endClick())) ? 'hit' : failure
  }
  return {
    ...driver,
    texts,
    click: (xpath) => expect.poll(() => aim(xpath), { message: xpath, intervals: [100] }).toBe('hit'),
    type: (xpath, text) => usable(xpath).then(() => driver.type(xpath, text)),
    /** Waits for at least one match, and returns the text of each. */
    async find(xpath) {
      await expect.poll(() => texts(xpath), { message: xpath, intervals: [100] }).not.toEqual([])
      return texts(xpath)
    },
    async keepScreenshot(screen) {
      mkdirSync('.cache/screens', { recursive: true })
      writeFileSync(`.cache/screens/${name}-${screen}.png`, await driver.screenshot())
    },
  }
}

export const test = base.extend({
  /** A key of `BROWSERS`. */
  profile: ['WebKit', { option: true }],

  /** A new browser. Its proxy refuses every request, so it can reach nothing but 127.0.0.1. */
  async tab({ profile }, use, testInfo) {
    const proxy = await listen({ fetch: () => new Response(null, { status: 403 }) }, { port: 0 })
    const { start, ...options } = BROWSERS[profile]
    const tab = tabOf(await start({ ...options, proxy: new URL(proxy.url).host }), profile)
    await use(tab)
    if (testInfo.status !== 'passed') await tab.keepScreenshot('failure').catch(() => {})
    await tab.close()
    proxy.close()
  },
})
