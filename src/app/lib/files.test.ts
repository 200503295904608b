import { expect, test } from 'vitest'
import { readFile } from './files.ts'

test('refuses a large file by its size, and reads one at the limit', async () => {
  await expect(readFile({ size: 400e6 })).rejects.toThrow('This file is larger than 1 MB')
  expect(await readFile(new File([new Uint8Array(1e6)], 'full'))).toHaveLength(1e6)
})
