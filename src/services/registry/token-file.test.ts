import { truncateSync, writeFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { tempFolder } from '../../../test/support/world.ts'
import { openTokenFile } from './token-file.ts'

const path = `${tempFolder()}/tokens.json`

test('refuses a file by its size, before it reads it', async () => {
  writeFileSync(path, '')
  // Node cannot read this much at once, so an attempt would give another error.
  truncateSync(path, 3e9)
  await expect(openTokenFile(path)).rejects.toThrow('tokens.json is larger than 50 MB')
})
