import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { findMiniBrowser } from '../../scripts/lib/other-browsers.mjs'
import { listen } from '../../src/services/http/listen.ts'

const ELEMENT = 'element-6066-11e4-a52e-4f735466cecf'
const COMMAND_MILLISECONDS = 60_000

async function freePort() {
  const { url, close } = await listen({ fetch: () => new Response() }, { port: 0 })
  close()
  return new URL(url).port
}

/** WebKitGTK on a virtual display, driven through W3C WebDriver. It has no telemetry and no updater. */
export async function startWebKit({ proxy, userAgent, viewport }) {
  const home = mkdtempSync(join(tmpdir(), 'ghostlight-webkit-'))
  // The toolbar's padding would keep the window wider than a phone.
  mkdirSync(join(home, '.config/gtk-3.0'), { recursive: true })
  writeFileSync(join(home, '.config/gtk-3.0/gtk.css'), '* { min-width: 0; padding: 0; margin: 0; }')
  const display = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1400x1100x24', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  })
  const DISPLAY = `:${Number(String((await once(display.stdout, 'data'))[0]))}`
  const port = await freePort()
  // In its own process group, so that the browser's processes end with it.
  const driver = spawn('WebKitWebDriver', [`--port=${port}`], {
    env: { PATH: process.env.PATH, HOME: home, DISPLAY, NO_AT_BRIDGE: '1' },
    stdio: 'ignore',
    detached: true,
  })
  async function close() {
    process.kill(-driver.pid, 'SIGKILL')
    display.kill()
    await once(display, 'close')
    rmSync(home, { recursive: true, force: true, maxRetries: 5 })
  }

  async function command(path, body) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      ...(body && { method: 'POST', body: JSON.stringify(body) }),
      signal: AbortSignal.timeout(COMMAND_MILLISECONDS),
    })
    const { value } = await response.json()
    if (!response.ok) throw new Error(`WebKit: ${value.error} ${value.message}`)
    return value
  }

  async function openSession() {
    await expect(() => command('/status')).toPass({ timeout: 60_000 })
    const args = ['--automation', '--enable-dns-prefetching=false', ...(userAgent ? [`--user-agent=${userAgent}`] : [])]
    const alwaysMatch = {
      'webkitgtk:browserOptions': { binary: findMiniBrowser(), args },
      proxy: { proxyType: 'manual', httpProxy: proxy, sslProxy: proxy, noProxy: ['127.0.0.1'] },
    }
    const { sessionId } = await command('/session', { capabilities: { alwaysMatch } })
    await command(`/session/${sessionId}/window/rect`, viewport)
    return (path, body) => command(`/session/${sessionId}${path}`, body)
  }
  const session = await openSession().catch((error) => close().then(() => Promise.reject(error)))
  const element = async (value) => `/element/${(await session('/element', { using: 'xpath', value }))[ELEMENT]}`

  return {
    goto: (url) => session('/url', { url }),
    evaluate: (work, input = null) =>
      session('/execute/sync', { script: `return (${work})(arguments[0])`, args: [input] }),
    click: async (xpath) => session(`${await element(xpath)}/click`, {}),
    type: async (xpath, text) => session(`${await element(xpath)}/value`, { text }),
    screenshot: async () => Buffer.from(await session('/screenshot'), 'base64'),
    close,
  }
}
