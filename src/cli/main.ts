import { errorDetails, normalizeError } from '../sdk/errors.ts'
import { program } from './program.ts'
import { tell, toJson } from './terminal.ts'

// A reader that has had enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error
})

try {
  await program.parseAsync()
} catch (cause) {
  const error = normalizeError(cause)
  const { code, retryable } = error
  const message = code === 'UNKNOWN' ? `${error.message} ${errorDetails(error) ?? ''}` : error.message
  tell(message)
  if (process.argv.includes('--json')) console.log(toJson({ error: { code, message, retryable } }))
  process.exitCode = 1
}
