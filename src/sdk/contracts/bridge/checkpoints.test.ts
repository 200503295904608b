import { once } from 'node:events'
import { createServer } from 'node:http'
import { expect, onTestFinished, test } from 'vitest'
import { signedUpTo } from './checkpoints.ts'

/** A bucket on loopback, which answers `missing` for a file that it lacks. */
async function createBucket(files, missing) {
  const asked = []
  const server = createServer(({ url }, response) => {
    asked.push(url)
    response.writeHead(url in files ? 200 : missing, { 'Content-Type': 'application/octet-stream' })
    response.end(files[url] ?? '<Error><Code>NoSuchKey</Code></Error>')
  }).listen(0, '127.0.0.1')
  await once(server, 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  return { asked, side: { checkpointUrl: `http://127.0.0.1:${server.address().port}/bucket/base/` } }
}

test.each([
  ['checkpoint_latest_index.json', 403],
  ['gcsLatestIndexKey', 403],
  ['gcsLatestIndexKey', 404],
])('the newest index is read from %s, and then no other file is asked for (%s)', async (name, missing) => {
  const [path, files] = [`/bucket/base/${name}`, {}]
  const { asked, side } = await createBucket(files, missing)
  expect(await signedUpTo(side)).toBe(-1)
  files[path] = '0'
  expect(await signedUpTo(side)).toBe(0)
  files[path] = '41'
  asked.length = 0
  expect([await signedUpTo(side), asked]).toEqual([41, [path]])
  files[path] = '"soon"'
  expect(await signedUpTo(side)).toBe(-1)
})
