import { expect, test } from 'vitest'
import { lookalikeFinder } from './lookalike.ts'

const original = lookalikeFinder(['gUSDC', 'gLABS', 'GHOST', '€'])

test.each([
  ...['gUSDC', 'GUSDC', 'USDC', 'g-USDC.', 'gUSDС', 'ｇＵＳＤＣ', 'gÚ5DC'].map((symbol) => [symbol, 'gUSDC']),
  ['gIABS', 'gLABS'],
  ['GH0ST', 'GHOST'],
  ...['gUSDT', 'HOST', '£', ''].map((symbol) => [symbol, undefined]),
])('“%s” passes for %s', (symbol, listed) => expect(original(symbol)).toBe(listed))
