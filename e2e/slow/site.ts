import { readFileSync } from 'node:fs'
import { serveSite } from '../../bench/browser.ts'

/** Runs in the page. */
function recordFaults() {
  window.faults = []
  addEventListener('error', ({ message }) => window.faults.push(message))
  addEventListener('unhandledrejection', ({ reason }) => window.faults.push(String(reason)))
  addEventListener('securitypolicyviolation', ({ blockedURI }) => window.faults.push(`Blocked: ${blockedURI}`))
}

/**
 * The production build, with its Content-Security-Policy. WebDriver cannot run a script before a page or in a worker,
 * so the site adds them: `scripts.page`, and `scripts[name]` at the top of the worker with that name. They can call
 * `routes` with `POST /test/<name>`.
 */
export function serveApp(deployment, { scripts = {}, routes = {} } = {}) {
  const built = (path) => readFileSync(`dist/app${path}`, 'utf8')
  return serveSite('dist/app', deployment, async (context, next) => {
    const { path } = context.req
    const script = (text) => context.body(text, 200, { 'Content-Type': 'text/javascript' })
    const worker = scripts[path.match(/^\/assets\/([a-z-]+)-[\w-]{8}\.js$/)?.[1]]
    if (path === '/') return context.html(built('/index.html').replace('<script', '<script src="/test.js"></script>$&'))
    if (path === '/test.js') return script(`(${recordFaults})();${scripts.page ?? ''}`)
    if (path.startsWith('/test/')) return context.json(await routes[path.slice(6)](await context.req.json()))
    return worker ? script(`${worker};${built(path)}`) : next()
  })
}
