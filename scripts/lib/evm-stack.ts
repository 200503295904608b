// Assembles straight-line EVM code for arithmetic in the BN254 scalar field, with every value kept on the stack.
import { FIELD } from '../../src/protocol/field.ts'

/** All of these are in the Paris EVM. */
export const OP = {
  ADD: 0x01,
  ADDMOD: 0x08,
  MULMOD: 0x09,
  LT: 0x10,
  EQ: 0x14,
  AND: 0x16,
  SHR: 0x1c,
  CALLDATALOAD: 0x35,
  CALLDATASIZE: 0x36,
  CODECOPY: 0x39,
  POP: 0x50,
  MSTORE: 0x52,
  JUMPI: 0x57,
  JUMPDEST: 0x5b,
  PUSH1: 0x60,
  DUP1: 0x80,
  SWAP1: 0x90,
  RETURN: 0xf3,
  REVERT: 0xfd,
}

export const MAX_WORD = 2n ** 256n - 1n
const REACH = 16

export function push(number: bigint | number): number[] {
  const digits = number.toString(16)
  const bytes = Buffer.from(digits.length % 2 ? `0${digits}` : digits, 'hex')
  return [OP.PUSH1 + bytes.length - 1, ...bytes]
}

/** A place on the stack, and the largest number that it can hold. */
export interface Word {
  max: bigint
}

/** Each operation changes its first word in place. A sum is reduced only where it could pass 2^256. */
export function createFieldStack() {
  const modulus: Word = { max: FIELD }
  const stack = [modulus]
  const code = push(FIELD)

  /** `above` counts the temporary values that lie on top of the stack's words. */
  function depthOf(word: Word, above = 0) {
    const depth = stack.length - 1 - stack.indexOf(word) + above
    if (!stack.includes(word) || depth >= REACH) throw new Error('A word is out of the stack’s reach.')
    return depth
  }
  const dup = (word: Word, above = 0) => OP.DUP1 + depthOf(word, above)

  function raise(word: Word) {
    const depth = depthOf(word)
    if (depth === 0) return
    code.push(OP.SWAP1 + depth - 1)
    stack[stack.length - 1 - depth] = stack.at(-1) as Word
    stack[stack.length - 1] = word
  }

  /** Runs `instructions`, which leave one new word. */
  function load(instructions: number[], max: bigint): Word {
    const word = { max }
    code.push(...instructions)
    stack.push(word)
    return word
  }

  function add(word: Word, addend: (above: number) => number[], addendMax: bigint) {
    raise(word)
    if (word.max + addendMax <= MAX_WORD) {
      code.push(...addend(0), OP.ADD)
      word.max += addendMax
    } else {
      code.push(dup(modulus), OP.SWAP1, ...addend(1), OP.ADDMOD)
      word.max = FIELD - 1n
    }
  }

  return {
    code,
    load,
    copy: (word: Word) => load([dup(word)], word.max),
    drop(word: Word) {
      raise(word)
      code.push(OP.POP)
      stack.pop()
    },
    addConstant: (word: Word, constant: bigint) => add(word, () => push(constant), constant),
    addProduct: (word: Word, other: Word, factor: bigint) =>
      add(word, (above) => [dup(modulus, above), dup(other, above + 1), ...push(factor), OP.MULMOD], FIELD - 1n),
    fifthPower(word: Word) {
      raise(word)
      // [p, x, p, p, x] becomes [p, x, p, x²], then [p, x, x⁴], then [x⁵].
      code.push(dup(modulus), OP.SWAP1, OP.DUP1 + 1, OP.DUP1, OP.DUP1 + 2)
      code.push(OP.DUP1, OP.MULMOD, OP.DUP1, OP.MULMOD, OP.MULMOD)
      word.max = FIELD - 1n
    },
    /** Ends the call, with `word · factor`, fully reduced, as its answer. */
    returnProduct(word: Word, factor: bigint) {
      code.push(dup(modulus), dup(word, 1), ...push(factor), OP.MULMOD)
      code.push(...push(0), OP.MSTORE, ...push(32), ...push(0), OP.RETURN)
    },
  }
}
