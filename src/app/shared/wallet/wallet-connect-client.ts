import { Core } from '@walletconnect/core'
import { SignClient } from '@walletconnect/sign-client'

type Options = NonNullable<ConstructorParameters<typeof Core>[0]>

/**
 * Each request that finds the relay unconnected starts a connection of its own, and the library then listens only to the
 * last one. The wallet's answer is lost if the relay sends it to another, so all requests share one attempt.
 */
function connectOnce(relayer: { connect(url?: string): Promise<void> }) {
  const connect = relayer.connect.bind(relayer)
  let attempt: Promise<void> | undefined
  relayer.connect = (url) => {
    attempt ??= connect(url).finally(() => {
      attempt = undefined
    })
    return attempt
  }
}

/** A WalletConnect client that contacts the relay and no other host, and tells the relay nothing in the clear. */
export function startClient(options: Options) {
  // Its log would quote pairing keys.
  const core = new Core({ ...options, telemetryEnabled: false, logger: 'silent' })
  // The Verify service runs in a third party's frame, which the page's Content-Security-Policy refuses.
  core.verify.register = async () => undefined
  core.verify.resolve = async () => ({ origin: '' })
  // Even without telemetry, `tvf` would show the relay each request's method, chain and contract.
  const { publisher } = core.relayer
  const publish = publisher.publish.bind(publisher)
  publisher.publish = (topic, message, settings) => publish(topic, message, { ...settings, tvf: undefined })
  connectOnce(core.relayer as never)
  return SignClient.init({ core, logger: 'silent' })
}
