import puppeteer from 'puppeteer-core'
import { findChromium } from '../../scripts/lib/chromium.mjs'
import { findFirefox } from '../../scripts/lib/other-browsers.mjs'

async function start(launchOptions, { userAgent, viewport }) {
  const browser = await puppeteer.launch({ ...launchOptions, defaultViewport: viewport, timeout: 120_000 })
  const page = await browser.newPage()
  if (userAgent) await page.setUserAgent({ userAgent })
  return {
    goto: (url) => page.goto(url, { timeout: 120_000 }),
    evaluate: (work, input) => page.evaluate(work, input),
    click: (xpath) => page.click(`xpath/${xpath}`),
    type: (xpath, text) => page.type(`xpath/${xpath}`, text),
    screenshot: () => page.screenshot(),
    close: () => browser.close(),
  }
}

export function startFirefox(options) {
  const [host, port] = options.proxy.split(':')
  // Puppeteer's profile already turns off updates, telemetry, Safe Browsing and the captive-portal check.
  const extraPrefsFirefox = {
    'network.proxy.type': 1,
    'network.proxy.http': host,
    'network.proxy.http_port': Number(port),
    'network.proxy.ssl': host,
    'network.proxy.ssl_port': Number(port),
    'network.proxy.failover_direct': false,
    'network.proxy.allow_bypass': false,
    'network.connectivity-service.enabled': false,
    'network.dns.disabled': true,
    'network.trr.mode': 5,
    'dom.push.connection.enabled': false,
    'toolkit.telemetry.enabled': false,
  }
  return start({ browser: 'firefox', executablePath: findFirefox(), extraPrefsFirefox }, options)
}

export function startChromium(options) {
  // Puppeteer already passes --disable-background-networking, and turns off sync and crash reports.
  const args = ['--no-sandbox', '--disable-component-update', `--proxy-server=${options.proxy}`]
  return start({ executablePath: findChromium(), args }, options)
}
