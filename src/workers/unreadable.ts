// A message that cannot be deserialised raises `messageerror` at its receiver, and Comlink would wait for its answer
// for ever. Whichever end sees that event, the worker's parent must hear of it, because only it can fail the calls.
import { expose, transferHandlers } from 'comlink'

/** Comlink ignores a message that has no id. */
const UNREADABLE = 'unreadable message'

/** Calls `handle` when a message in either direction could not be read. */
export function onUnreadable(endpoint: EventTarget, handle: () => void) {
  endpoint.addEventListener('messageerror', handle)
  endpoint.addEventListener('message', (event) => (event as MessageEvent).data === UNREADABLE && handle())
}

/** Set in a worker by `reportUnreadableToParent`. */
let tellParent: (() => void) | undefined

export function reportUnreadableToParent() {
  tellParent = () => self.postMessage(UNREADABLE)
  onUnreadable(self, tellParent)
}

/** A parent does not know which worker a port leads to, so it reports through the port's other end. */
function watched(port: MessagePort) {
  onUnreadable(port, tellParent ?? (() => port.postMessage(UNREADABLE)))
  return port
}

const proxied = transferHandlers.get('proxy')

// Comlink opens a channel for each `proxy(…)`, and the worker's own listeners do not see its events.
if (proxied) {
  transferHandlers.set('proxy', {
    canHandle: proxied.canHandle,
    serialize(value) {
      const { port1, port2 } = new MessageChannel()
      expose(value, watched(port1))
      return [port2, [port2]]
    },
    deserialize: (port) => proxied.deserialize(watched(port as MessagePort)),
  })
}
