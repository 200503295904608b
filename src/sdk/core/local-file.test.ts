import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { readSettingsIfPresent } from './local-file.ts'

test('a settings file is read if it is there, and refused unread if it is too large', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'ghostlight-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const path = join(folder, 'deployment.json')
  expect(await readSettingsIfPresent(path)).toBeUndefined()
  writeFileSync(path, '{}')
  expect(String(await readSettingsIfPresent(path))).toBe('{}')
  truncateSync(path, 3e9)
  await expect(readSettingsIfPresent(path)).rejects.toMatchObject({
    code: 'CONFIG_INVALID',
    message: expect.stringContaining('larger than 1 MB'),
  })
})
