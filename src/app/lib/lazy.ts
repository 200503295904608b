import { lazyRouteComponent } from '@tanstack/react-router'
import { sleep } from '../../sdk/client/internal/basics.ts'

const RETRY_MILLISECONDS = 2000

/** A site on this machine answers even when the browser believes that it is offline, so the site itself is asked. */
async function untilReachable() {
  const answers = () => fetch('./', { method: 'HEAD', cache: 'no-store' }).then(Boolean, () => false)
  while (!(await answers())) await sleep(RETRY_MILLISECONDS)
}

/**
 * A component that loads when it is first drawn. After a failed import the router reloads the page, which offline would
 * end in the browser's own error page, so this waits for the site first.
 */
export const lazyPart: typeof lazyRouteComponent = (load, name) =>
  lazyRouteComponent(async () => {
    if (!navigator.onLine) await untilReachable()
    return load().catch((error) => untilReachable().then(() => Promise.reject(error)))
  }, name)
