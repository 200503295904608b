import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { resolve } from 'node:path'
import { text } from 'node:stream/consumers'
import { ensurePackaged } from '../../scripts/lib/prepare.mjs'

ensurePackaged()

/** What is shipped, which also starts faster than its sources. */
export const BUILT_CLI = resolve('lib/cli/main.js')

export async function outcome(child) {
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')])
  return { stdout, stderr, code }
}

/** The command line with these variables. Arguments are a list, or one text with spaces between them. */
export function cliWith(variables, entry = BUILT_CLI) {
  const listOf = (args) => (Array.isArray(args) ? args : args.split(' '))
  const start = (args, more) =>
    spawn(process.execPath, [entry, ...listOf(args)], { env: { ...process.env, ...variables, ...more } })
  const run = (args, more) => outcome(start(args, more))
  return {
    start,
    run,
    async json(args, more) {
      const { stdout, stderr, code } = await run([...listOf(args), '--json'], more)
      if (code !== 0) throw new Error(stderr + stdout)
      return JSON.parse(stdout)
    },
    async refusal(args, more) {
      const { stdout, stderr, code } = await run(args, more)
      if (code !== 1 || stdout) throw new Error(`It was not refused: ${stdout}`)
      return stderr
    },
    /** Kills it outright when its progress matches. */
    async crashAt(pattern, args, more) {
      const child = start(args, more)
      let seen = ''
      child.stderr.on('data', (chunk) => {
        seen += chunk
        if (pattern.test(seen)) child.kill('SIGKILL')
      })
      const [, signal] = await once(child, 'exit')
      if (signal !== 'SIGKILL') throw new Error(`It ended before ${pattern}: ${seen}`)
    },
  }
}
