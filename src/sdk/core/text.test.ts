import { expect, test } from 'vitest'
import * as z from 'zod/mini'
import { MAX_FILE_BYTES, parseJsonFile } from './text.ts'

const format = { name: 'file', code: 'INVALID_INPUT', version: 1, schema: z.object({ label: z.string() }) }
const TEXT = '{\r\n"version": 1,\r\n"label": "é👻"\r\n}\r\n'

test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-16LE', (text) => Buffer.from(text, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(text, 'utf16le').swap16()],
])('reads %s with CRLF, with and without a byte-order mark', (_, encode) => {
  for (const mark of ['', '\ufeff']) expect(parseJsonFile(encode(mark + TEXT), format)).toEqual({ label: 'é👻' })
})

test.each([
  [/not valid JSON/, 'secret'],
  [/newer release/, '{"version":2}'],
  [/“label” is missing or wrong/, '{"label":["secret"]}'],
  [/not the expected ones/, 'null'],
  [/larger than 1 MB/, new Uint8Array(MAX_FILE_BYTES + 1)],
])('says %s without quoting the file', (reason, content) => {
  expect(() => parseJsonFile(content, format)).toThrow(reason)
  expect(() => parseJsonFile(content, format)).not.toThrow(/secret/)
})
