import { serveStatic } from '@hono/node-server/serve-static'
import { type Browser, chromium, type Page } from '@playwright/test'
import { Hono, type MiddlewareHandler } from 'hono'
import { findChromium } from '../scripts/lib/chromium.mjs'
import type { Deployment } from '../src/sdk/config/deployment.ts'
import { listen } from '../src/services/http/listen.ts'
import { megabytes } from './figures.ts'

/** A plain static host. */
export function serveSite(root: string, deployment?: Deployment, first: MiddlewareHandler = (_, next) => next()) {
  return listen(
    new Hono()
      .use(first)
      .get('/deployment.json', (context) => context.json(deployment))
      .use(serveStatic({ root })),
    {
      port: 0,
    },
  )
}

const SAMPLE_MILLISECONDS = 20

/** A new browser for each use, so that nothing is cached. */
export async function inBrowser<T>(work: (page: Page) => Promise<T>): Promise<T> {
  const browser = await chromium.launch({ executablePath: findChromium() })
  try {
    const page = await browser.newPage()
    page.setDefaultTimeout(120_000)
    return await work(page)
  } finally {
    await browser.close()
  }
}

/** The peak memory of a page's process, which holds its workers too: its own, and with the browser's shared code. */
export async function withPeakMemory<T>(page: Page, work: () => Promise<T>) {
  const devtools = await (page.context().browser() as Browser).newBrowserCDPSession()
  const renderers = (await devtools.send('SystemInfo.getProcessInfo')).processInfo.filter(
    ({ type }) => type === 'renderer',
  )
  const largest = (measure: 'VmHWM' | 'RssAnon') => Math.max(...renderers.map(({ id }) => megabytes(id, measure)))
  let own = 0
  const sampling = setInterval(() => {
    own = Math.max(own, largest('RssAnon'))
  }, SAMPLE_MILLISECONDS)
  const result = await work().finally(() => clearInterval(sampling))
  return { result, own, resident: largest('VmHWM') }
}
