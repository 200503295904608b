import { t } from '@lingui/core/macro'
import { createRoot } from 'react-dom/client'
import { GhostError } from '../sdk/client/internal/basics.ts'
import { captureGiftLink } from './features/gifts/opened-link.ts'
import { Welcome } from './features/welcome/welcome.tsx'
import { loadLanguage } from './lib/language.ts'
import { ensureLocalStorage } from './lib/stored.ts'
import { hasStoredAccount } from './shared/account/stored-accounts.ts'
import { ErrorNotice } from './ui/notice.tsx'

ensureLocalStorage()
captureGiftLink()
// Registered before the router's own listener, so the router never sees the key.
addEventListener('popstate', captureGiftLink)

const root = createRoot(document.getElementById('root') as HTMLElement)

/** The newest features that every screen relies on. X25519 and WebAssembly are checked where they are needed. */
const isSupported = () => typeof Worker === 'function' && 'toSorted' in Array.prototype && 'canParse' in URL

function checkBrowser() {
  if (!crypto.subtle)
    throw new GhostError('UNSUPPORTED', t`Ghostlight must be opened over HTTPS, or on this machine at localhost.`)
  if (!isSupported())
    throw new GhostError(
      'UNSUPPORTED',
      t`This browser is too old. Ghostlight needs Chrome 133, Firefox 130, Safari 17 or later.`,
    )
}

const isWelcome = () => /^#?\/?$/.test(location.hash) && !hasStoredAccount()

const firstOf = (events: string[]) =>
  new Promise((resolve) => {
    for (const event of events) addEventListener(event, resolve, { once: true })
  })

/** The welcome needs no chain and no wallet. The app loads at the first input, and is drawn once a link is followed. */
async function start() {
  await loadLanguage()
  checkBrowser()
  let left: Promise<unknown> | undefined
  if (isWelcome()) {
    root.render(<Welcome />)
    left = firstOf(['hashchange'])
    await firstOf(['pointermove', 'pointerdown', 'keydown', 'hashchange'])
  }
  const [{ App }] = await Promise.all([import('./app.tsx'), left])
  root.render(<App />)
}

start().catch((cause) => {
  const { code, message } =
    cause instanceof GhostError
      ? cause
      : {
          code: 'LOAD_FAILED' as const,
          message: t`Part of the app could not be loaded. Check your connection, then try again.`,
        }
  // Settings can be mended while this page is open, but a browser that is too old stays so.
  const error = new GhostError(code, message, {
    cause: cause instanceof GhostError ? cause.cause : cause,
    retryable: code !== 'UNSUPPORTED',
  })
  root.render(
    <main className="boot">
      <h1>{t`Ghostlight cannot start`}</h1>
      {/* A browser remembers a failed import until the page is loaded again. */}
      <ErrorNotice
        error={error}
        money={t`Your money and what you typed are not affected.`}
        onRetry={() => location.reload()}
      />
    </main>,
  )
})
