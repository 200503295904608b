import { transferHandlers } from 'comlink'
import { GhostError } from '../protocol/error.ts'

const thrown = transferHandlers.get('throw')

// Comlink keeps only an error's name and message. Both sides import this, so that a GhostError arrives whole.
if (thrown) {
  transferHandlers.set('throw', {
    canHandle: thrown.canHandle,
    serialize(wrapper) {
      const { value } = wrapper as { value: unknown }
      if (!(value instanceof GhostError)) return thrown.serialize(wrapper)
      const { code, message, reason, details, retryable, chain, cause } = value
      return [{ code, message, reason, details, retryable, chain, cause: (cause as Error | undefined)?.message }, []]
    },
    deserialize(sent) {
      const error = sent as GhostError
      if (error.code) throw new GhostError(error.code, error.message, error)
      return thrown.deserialize(sent)
    },
  })
}
