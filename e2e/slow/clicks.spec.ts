import { expect } from '@playwright/test'
import { listen } from '../../src/services/http/listen.ts'
import { test } from './browsers.ts'

// The first button jumps away from the first press, which leaves the second one under the pointer.
const PAGE = `<!doctype html>
  <div id="row" style="display: grid; width: 200px"><button id="wanted">Wanted</button><button>Other</button></div>
  <script>
    var clicks = []
    row.onclick = ({ target, detail }) => clicks.push(target.textContent + ' ' + detail)
    wanted.addEventListener('pointerdown', () => (wanted.style.order = 1), { once: true })
  </script>`

test('the tests’ own clicks reach an element that moves, once each, and never as a double click', async ({ tab }) => {
  const fetch = () => new Response(PAGE, { headers: { 'Content-Type': 'text/html' } })
  const site = await listen({ fetch }, { port: 0 })
  await tab.goto(site.url)
  for (const _ of [1, 2]) await tab.click('//button[.="Wanted"]')
  expect(await tab.evaluate(() => window.clicks)).toEqual(['Wanted 1', 'Wanted 1'])
  site.close()
})
