import { mkdtempSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs'
import { hostname, tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { lockFolder } from './folder-lock.ts'

const folder = mkdtempSync(join(tmpdir(), 'ghostlight-lock-'))
afterAll(() => rmSync(folder, { recursive: true }))
const path = join(folder, 'lock.pid')
const take = () => lockFolder(path, (holder) => `held by ${holder}`)

test('of many heirs to a dead holder, one gets the lock', async () => {
  for (let round = 0; round < 20; round++) {
    writeFileSync(path, `0 ${hostname()}`)
    const results = await Promise.allSettled(Array.from({ length: 6 }, take))
    const winners = results.filter(({ status }) => status === 'fulfilled')
    expect(winners).toHaveLength(1)
    await winners[0].value()
    expect(readdirSync(folder)).toEqual([])
  }
})

test('a holder in another container keeps it, though it has our id, until it has been silent for a minute', async () => {
  writeFileSync(path, `${process.pid} another-${hostname()}`)
  await expect(take()).rejects.toThrow(`held by ${process.pid}`)
  const earlier = new Date(Date.now() - 61_000)
  utimesSync(path, earlier, earlier)
  await (await take())()
  expect(readdirSync(folder)).toEqual([])
})
