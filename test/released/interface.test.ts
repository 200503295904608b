import { spawn } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { outcome } from '../support/cli.ts'
import { fixture } from './release.ts'

const linesOf = (path) => readFileSync(path, 'utf8').trim().split('\n')

// surface.test.ts holds today's list to the code, but its `-u` would also drop a line.
test('every line of the released surface is still in today’s', () => {
  const [released, today] = [linesOf(fixture('surface.txt')), new Set(linesOf('test/fixtures/surface.txt'))]
  expect(released).toHaveLength(738)
  expect(released.filter((line) => !today.has(line))).toEqual([])
})

test('a program that was written for the released types still compiles against the built package', async () => {
  const flags = '--noEmit --strict --skipLibCheck --target es2022 --module nodenext --types node'.split(' ')
  const tsc = spawn(process.execPath, ['node_modules/typescript/bin/tsc', ...flags, fixture('program.ts')])
  expect(await outcome(tsc)).toEqual({ stdout: '', stderr: '', code: 0 })
})
