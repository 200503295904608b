import { once } from 'node:events'
import { expect, test, vi } from 'vitest'
import { sleep } from '../src/sdk/core/async.ts'
import { cliUser } from './support/cli-user.ts'
import { createWorld, newAddress } from './support/world.ts'

const { url } = await createWorld({ FEE_GAS: '0' })
const cli = await cliUser(url)

test('a review names its rating and a better amount, and the command lingers after a relayed spend only if asked', async () => {
  await cli.json('commit 100 gUSDC --yes')
  const { stderr } = await cli.run(`reveal 100 gUSDC --to ${newAddress()} --dry-run`)
  expect(stderr).toMatch(/Privacy:? +Weak[\s\S]*95 gUSDC would avoid this/)

  expect(await cli.run(`reveal 5 gUSDC --to ${newAddress()} --yes`)).toMatchObject({
    code: 0,
    stderr: expect.not.stringContaining('Ctrl-C'),
  })
  const child = cli.start(`reveal 7 gUSDC --to ${newAddress()} --yes`, { GHOSTLIGHT_LINGER: '1' })
  const exit = once(child, 'exit')
  let said = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (said += chunk))
  await vi.waitUntil(() => said.includes('Ctrl-C is safe'), 60_000)
  await sleep(2000)
  expect([said, child.exitCode]).toEqual([expect.stringContaining('Done'), null])
  child.kill('SIGINT')
  await exit
})
