import { Core } from '@walletconnect/core'
import { SignClient } from '@walletconnect/sign-client'

type Options = NonNullable<ConstructorParameters<typeof Core>[0]>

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
  return SignClient.init({ core, logger: 'silent' })
}
