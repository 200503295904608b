import { createRoot } from 'react-dom/client'
import { GhostError } from '../sdk/client/internal/basics.ts'
import { captureGiftLink } from './features/gifts/opened-link.ts'
import { loadLanguage } from './lib/language.ts'
import { ensureLocalStorage } from './lib/stored.ts'
import { ErrorNotice } from './ui/notice.tsx'

ensureLocalStorage()
captureGiftLink()
// Registered before the router's own listener, so the router never sees the key.
addEventListener('popstate', captureGiftLink)

const root = createRoot(document.getElementById('root') as HTMLElement)

/** The newest features that every screen relies on. X25519 and WebAssembly are checked where they are needed. */
const isSupported = () => typeof Worker === 'function' && 'toSorted' in Array.prototype && 'canParse' in URL

async function load() {
  if (!crypto.subtle)
    throw new GhostError('UNSUPPORTED', 'Ghostlight must be opened over HTTPS, or on this machine at 127.0.0.1.')
  if (!isSupported())
    throw new GhostError(
      'UNSUPPORTED',
      'This browser is too old. Ghostlight needs Chrome 133, Firefox 130, Safari 17 or later.',
    )
  await loadLanguage()
  return import('./app.tsx')
}

load().then(
  ({ App }) => root.render(<App />),
  (cause) => {
    const error =
      cause instanceof GhostError
        ? cause
        : new GhostError('LOAD_FAILED', 'Part of the app could not be loaded. Check your connection, then try again.', {
            cause,
          })
    root.render(
      <main className="boot">
        <h1>Ghostlight cannot start</h1>
        {/* A browser remembers a failed import until the page is loaded again. */}
        <ErrorNotice
          error={error}
          money="Your money and what you typed are not affected."
          onRetry={() => location.reload()}
        />
      </main>,
    )
  },
)
