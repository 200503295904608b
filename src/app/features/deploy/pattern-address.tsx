import type { Address } from 'viem'
import { type AddressPattern, matchingDigits } from '../../../sdk/client/internal/tokens.ts'

/** An address, whole, with the characters that fit the pattern highlighted. */
export function PatternAddress({ address, pattern }: { address: Address; pattern: AddressPattern | undefined }) {
  const marks = [false, false, ...(pattern ? matchingDigits(address, pattern) : [])]
  const starts = [...address].flatMap((_, at) => (at === 0 || marks[at] !== marks[at - 1] ? at : []))
  return (
    <code className="pattern-address">
      {starts.map((start, at) => {
        const run = address.slice(start, starts[at + 1])
        return marks[start] ? <mark key={start}>{run}</mark> : run
      })}
    </code>
  )
}
