import { causesOf, errorDetails, normalizeError } from '../sdk/client/internal/cli.ts'
import type { GhostError } from '../sdk/client/shared-exports.ts'
import { lingerAfterRelaying } from './linger.ts'
import { allCommands, program } from './program.ts'
import { tell, toJson } from './terminal.ts'

// A reader that has had enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error
})

/** viem's whole message would quote the node's URL, which often holds an API key. */
function detailsOf(error: GhostError): string {
  if (error.code === 'UNKNOWN') return ` ${errorDetails(error) ?? ''}`
  const refusal = error.code === 'RPC_UNAVAILABLE' && causesOf(error).find(({ name }) => name === 'RpcRequestError')
  return refusal ? `\nThe node says: ${JSON.stringify(String(refusal.details).slice(0, 300))}` : ''
}

function fail(error: Pick<GhostError, 'code' | 'retryable'> & Partial<GhostError>, message: string) {
  const { code, reason, retryable, details = {} } = error
  const more = { reason, ...(Object.keys(details).length > 0 && { details }) }
  tell(message)
  if (process.argv.includes('--json')) console.log(toJson({ error: { code, message, retryable, ...more } }))
  process.exitCode = 1
}

// What follows an unknown option's `=`, or a surplus argument, could be a secret that someone tried to pass.
const withoutValues = (text: string) =>
  text.replace(/(unknown option '[^=']*)=[\s\S]*'/, "$1'").replace(/(too many arguments.*got \d+).*/, '$1.')

for (const one of allCommands())
  one.configureOutput({
    outputError: (text) => fail({ code: 'INVALID_INPUT', retryable: false }, withoutValues(text).trim()),
  })

try {
  await program.parseAsync()
  lingerAfterRelaying()
} catch (cause) {
  const error = normalizeError(cause)
  fail(error, error.message + detailsOf(error))
}
