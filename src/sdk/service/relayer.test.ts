import { expect, test } from 'vitest'
import { parseRelayerUrl } from './relayer.ts'

test.each([
  [' Relayer.Example/ ', 'https://relayer.example'],
  ['HTTPS://relayer.example/ghost//', 'https://relayer.example/ghost'],
  ['localhost:3001', 'http://localhost:3001'],
  ['http://127.0.0.1:3001/', 'http://127.0.0.1:3001'],
])('“%s” is %s', (typed, url) => expect(parseRelayerUrl(typed)).toBe(url))

test.each([
  ['', 'Enter'],
  ['http://relayer.example', 'HTTPS'],
  ['http://localhost.example', 'HTTPS'],
  ['https://me:secret@relayer.example', 'not a relayer’s'],
  ['javascript:alert(1)', 'not a relayer’s'],
  ['two words', 'not a relayer’s'],
])('“%s” is refused', (typed, message) => expect(() => parseRelayerUrl(typed)).toThrow(message))
