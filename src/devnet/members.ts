// A page that only holders of a pass can read, as an example of the SDK's gate.
import { Hono } from 'hono'
import { getCookie, setCookie } from 'hono/cookie'
import { html } from 'hono/html'
import type { Address, Hex } from 'viem'
import { GhostError } from '../protocol/error.ts'
import { showLink } from '../sdk/actions/links.ts'
import { createGate } from '../sdk/actions/pass-gate.ts'
import { connect, vaultConnection } from '../sdk/chain/connection.ts'
import type { Deployment } from '../sdk/config/deployment.ts'
import { passLabel } from '../sdk/contracts/passes.ts'
import { parseAddress } from '../sdk/core/address.ts'
import { onceSuccessful } from '../sdk/core/async.ts'
import { MAX_TITLE_LENGTH, parseName } from '../sdk/core/text.ts'
import { limitBody, ServiceError } from '../services/http/errors.ts'

const MAX_SHOWING_BYTES = 8192
const POLICY = "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'unsafe-inline'; img-src 'self'"

const SCRIPT = `const presentation = new URLSearchParams(location.hash.slice(1)).get('showing')
history.replaceState(null, '', location.pathname + location.search)
if (presentation) {
  const answer = await fetch(location.href, { method: 'POST', body: presentation }).then((reply) => reply.json(), () => ({ message: 'The devnet does not answer.' }))
  document.querySelector('[role=status]').textContent = answer.content ?? answer.message
  document.querySelector('#enter').hidden = !!answer.content
}`

const page = (content: unknown) => html`<!doctype html>
<html lang="en">
<meta charset="utf-8"><meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark">
<link rel="icon" href="/icon.svg"><title>Members only</title>
<body style="font: 17px/1.5 system-ui; max-width: 34rem; margin: 10vh auto; padding: 0 1rem; overflow-wrap: anywhere; background: Canvas">
<main><h1>Members only</h1>${content}<p><a href="/#/passes">Back to Ghostlight</a></p></main>
<script type="module" src="/members/page.js"></script>`

/** A real site accepts one fixed class of pass. This one reads the class from the query, so any can be tried. */
function classIn(query: Record<string, string>): { issuer: Address; name: string } {
  return { issuer: parseAddress(query.issuer ?? ''), name: parseName(query.name ?? '', 'name', MAX_TITLE_LENGTH) }
}

/** To be mounted at `/members`. The devnet also answers as `localhost`, which is another audience. */
export function membersRoutes(current: () => { deployment: Deployment; url: string }) {
  const open = onceSuccessful(async () => {
    const { deployment, url } = current()
    const connection = vaultConnection(await connect(deployment), 'passes')
    const origins = [url, url.replace('127.0.0.1', 'localhost')]
    return origins.map((origin) => ({ origin, network: connection.network, gate: createGate(connection, origin) }))
  })
  async function siteOf(requestUrl: string) {
    const site = (await open()).find(({ origin }) => origin === new URL(requestUrl).origin)
    if (!site) throw new ServiceError('FORBIDDEN', 'Open this page at the devnet’s own address.')
    return site
  }

  const app = new Hono()
  app.get('/page.js', (context) => context.body(SCRIPT, 200, { 'Content-Type': 'text/javascript' }))

  app.get('/', (context) => {
    context.header('Content-Security-Policy', POLICY)
    if (!context.req.query('issuer'))
      return context.html(page(html`<p>Grant yourself a pass in Ghostlight, and follow its link to this page.</p>`))
    const title = classIn(context.req.query())
    return context.html(
      page(html`<p>This page is for holders of the pass <strong>${title.name}</strong>, issued by <code>${title.issuer}</code>.</p>
<p role="status" style="font-weight: 600"></p>
<p id="enter"><a href="/members/enter?${new URLSearchParams(title)}">Show my pass</a></p>`),
    )
  })

  app.get('/enter', async (context) => {
    const { origin, network, gate } = await siteOf(context.req.url)
    const title = classIn(context.req.query())
    const challenge = gate.challenge()
    // Ties the challenge to this browser, so that another site cannot have a visitor answer one of its own.
    setCookie(context, 'challenge', challenge, { httpOnly: true, sameSite: 'Strict', path: '/members' })
    const returnTo = `${origin}/members?${new URLSearchParams(title)}`
    return context.redirect(showLink(`${origin}/`, network, { pass: passLabel(title), challenge, returnTo }))
  })

  app.post('/', limitBody(MAX_SHOWING_BYTES), async (context) => {
    const { gate } = await siteOf(context.req.url)
    const answered: Hex = await gate
      .check(await context.req.text(), passLabel(classIn(context.req.query())))
      .catch((error) => {
        throw error instanceof GhostError && error.code === 'ACCESS_DENIED'
          ? new ServiceError('FORBIDDEN', error.message)
          : error
      })
    if (answered !== getCookie(context, 'challenge'))
      throw new ServiceError('FORBIDDEN', 'This pass was requested in another browser.')
    return context.json({ content: 'Welcome. This page knows that you hold the pass, and not which holder you are.' })
  })
  return app
}
