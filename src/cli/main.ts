import { Command } from 'commander'
import { errorDetails, normalizeError } from '../sdk/errors.ts'
import { balance } from './balance.ts'
import { dev } from './dev.ts'
import { registry, relayer } from './services.ts'

try {
  await new Command('ghostlight')
    .description('Privacy-enabled tokens on EVM chains')
    .addCommand(dev)
    .addCommand(balance)
    .addCommand(relayer)
    .addCommand(registry)
    .parseAsync()
} catch (cause) {
  const error = normalizeError(cause)
  console.error(error.code === 'UNKNOWN' ? `${error.message} ${errorDetails(error) ?? ''}` : error.message)
  process.exitCode = 1
}
