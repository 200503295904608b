import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { test as base, expect } from '@playwright/test'
import { startDevnet } from '../../src/devnet/devnet.ts'
import { chainClient } from '../../test/support/chain-client.ts'
import { copyTemplate } from '../../test/support/template.ts'

export const test = base.extend({
  /** Settings of the relayer and the registry. By default spends are free, so that balances stay round. */
  services: [{ FEE_GAS: '0' }, { option: true }],

  bridge: [false, { option: true }],

  /** Whether the devnet spends one note at a time, as a deployment of the first release does. */
  oneNote: [false, { option: true }],

  /** A new devnet for each test, serving the production build. */
  async devnet({ services, bridge, oneNote }, use) {
    const options = {
      data: copyTemplate(mkdtempSync(join(tmpdir(), 'ghostlight-e2e-')), { oneNote, services: !!services }),
      site: 'dist/app',
      services,
      bridge,
      savesOnlyAtStop: true,
    }
    let running = await startDevnet({ ...options, port: 0 })
    const { url, appUrl, deployment } = running
    await use({
      url,
      appUrl,
      deployment,
      client: chainClient(`${url}/rpc`),
      remote: chainClient(`${url}/remote-rpc`),
      courier: () => running.courier,
      async restart(reset) {
        await running.stop()
        running = await startDevnet({ ...options, port: Number(new URL(url).port), reset })
      },
    })
    await running.stop()
    rmSync(options.data, { recursive: true })
  },

  /** Opens empty browsers. Each fails its test on an outside request, a breach of the page's policy or an uncaught error. */
  async newBrowser({ browser, devnet }, use) {
    const faults = []
    const contexts = []
    await use(async (options = {}) => {
      const context = await browser.newContext({
        baseURL: devnet.url,
        viewport: { width: 1280, height: 800 },
        ...options,
      })
      contexts.push(context)
      context.on(
        'request',
        (request) =>
          /^(data:|blob:|http:\/\/(127\.0\.0\.1|localhost):)/.test(request.url()) || faults.push(request.url()),
      )
      context.on('console', (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()))
      context.on('weberror', (error) => faults.push(error.error().stack))
      return context.newPage()
    })
    for (const context of contexts) {
      // A route's handler that is still fetching would fail the test when its page closes.
      for (const routed of [context, ...context.pages()]) await routed.unrouteAll({ behavior: 'ignoreErrors' })
      await context.close()
    }
    expect(faults).toEqual([])
  },

  page: async ({ newBrowser }, use) => use(await newBrowser()),
})
