// Poseidon as straight-line EVM code. It answers the calls of poseidon-solidity's libraries, and is linked in their place.
import { readFileSync } from 'node:fs'
import { Field } from '@noble/curves/abstract/modular.js'
import { type Hex, toFunctionSelector, toHex } from 'viem'
import { FIELD } from '../../src/protocol/field.ts'
import { createFieldStack, MAX_WORD, OP, push, type Word } from './evm-stack.ts'

const F = Field(FIELD)
const FULL_ROUNDS_PER_HALF = 4

/**
 * circomlib's optimised constants for a state of `width` elements, row by row: the round constants `C`, the matrix `M`,
 * the matrix `P` that leads into the partial rounds, and their sparse matrices `S`.
 */
function constantsOf(table: 'C' | 'M' | 'P' | 'S', width: number): bigint[] {
  const source = readFileSync('node_modules/circomlib/circuits/poseidon_constants.circom', 'utf8')
  const branch = new RegExp(`function POSEIDON_${table}\\(t\\)[^]*?\\(t *== *${width}\\)([^;]+);`).exec(source)?.[1]
  if (!branch) throw new Error(`circomlib has no POSEIDON_${table} for a width of ${width}.`)
  return [...branch.matchAll(/0x[0-9a-f]+/g)].map(([number]) => BigInt(number))
}

function take(list: bigint[]): bigint {
  const [next] = list.splice(0, 1)
  if (next === undefined) throw new Error('circomlib has too few constants.')
  return next
}

/**
 * An element of the state is `scale · word`. The scale is known here and never computed on the chain, so multiplying an
 * element by a constant costs no gas, and each sum of products needs one multiplication less.
 */
interface Element {
  word: Word
  scale: bigint
}

type State = [Element, ...Element[]]

function hashing(inputs: number): number[] {
  const width = inputs + 1
  const [roundConstants, sparse] = [constantsOf('C', width), constantsOf('S', width)]
  const stack = createFieldStack()

  const addRoundConstant = ({ word, scale }: Element) => stack.addConstant(word, F.div(take(roundConstants), scale))

  const addMultiple = (sum: Element, term: Element, factor: bigint) =>
    stack.addProduct(sum.word, term.word, F.div(factor * term.scale, sum.scale))

  function sBox(element: Element) {
    stack.fifthPower(element.word)
    element.scale = F.pow(element.scale, 5n)
  }

  /** The state times one column of a matrix, as a new element. */
  function mixed([first, ...rest]: State, matrix: bigint[], column: number): Element {
    const factors = matrix.filter((_, at) => at % width === column)
    const sum = { word: stack.copy(first.word), scale: F.mul(first.scale, take(factors)) }
    for (const element of rest) addMultiple(sum, element, take(factors))
    return sum
  }

  function fullRound(state: State, matrix: bigint[]): State {
    for (const element of state) {
      sBox(element)
      addRoundConstant(element)
    }
    const next = state.map((_, column) => mixed(state, matrix, column)) as State
    for (const { word } of state) stack.drop(word)
    return next
  }

  /** The first element's row is rewritten over the others' new values, so that no old value needs a copy. */
  function partialRound([first, ...rest]: State) {
    sBox(first)
    addRoundConstant(first)
    const corner = take(sparse)
    const others = rest.map((element) => ({ element, toFirst: take(sparse), fromFirst: 0n }))
    for (const other of others) {
      other.fromFirst = take(sparse)
      addMultiple(other.element, first, other.fromFirst)
    }
    const countedTwice = others.reduce((sum, { toFirst, fromFirst }) => sum + toFirst * fromFirst, 0n)
    first.scale = F.mul(first.scale, corner - countedTwice)
    for (const { element, toFirst } of others) addMultiple(first, element, toFirst)
  }

  const argument = (at: number) => stack.load([...push(4 + 32 * at), OP.CALLDATALOAD], MAX_WORD)
  const words = [stack.load(push(0), 0n), ...Array.from({ length: inputs }, (_, at) => argument(at))]
  let state = words.map((word) => ({ word, scale: 1n })) as State
  const matrix = constantsOf('M', width)

  state.forEach(addRoundConstant)
  for (let round = 1; round < FULL_ROUNDS_PER_HALF; round++) state = fullRound(state, matrix)
  state = fullRound(state, constantsOf('P', width))
  while (sparse.length > 0) partialRound(state)
  for (let round = 1; round < FULL_ROUNDS_PER_HALF; round++) state = fullRound(state, matrix)
  state.forEach(sBox)
  const { word, scale } = mixed(state, matrix, 0)
  stack.returnProduct(word, scale)
  return stack.code
}

/** Reverts unless the call is `hash` with all its arguments. Like a library, it allows a value: a commit's reaches it. */
function dispatch(inputs: number): number[] {
  const selector = BigInt(toFunctionSelector(`hash(uint256[${inputs}])`))
  const isHash = [...push(0), OP.CALLDATALOAD, ...push(224), OP.SHR, ...push(selector), OP.EQ]
  const isWhole = [OP.CALLDATASIZE, ...push(4 + 32 * inputs - 1), OP.LT]
  const upTo = (target: number) => [
    ...isHash,
    ...isWhole,
    OP.AND,
    ...push(target),
    OP.JUMPI,
    ...push(0),
    OP.DUP1,
    OP.REVERT,
  ]
  return [...upTo(upTo(0).length), OP.JUMPDEST]
}

function creationCode(inputs: number): Hex {
  const runtime = [...dispatch(inputs), ...hashing(inputs)]
  const copyFrom = (start: number) => [
    ...push(runtime.length),
    OP.DUP1,
    ...push(start),
    ...push(0),
    OP.CODECOPY,
    ...push(0),
    OP.RETURN,
  ]
  return toHex(Uint8Array.from([...copyFrom(copyFrom(0).length), ...runtime]))
}

/** The creation code of each library, by its name in poseidon-solidity. */
export const poseidonLibraries = () => ({ PoseidonT3: creationCode(2), PoseidonT4: creationCode(3) })
