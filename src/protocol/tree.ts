import { GhostError } from './error.ts'
import { hash2 } from './field.ts'

export const TREE_DEPTH = 24
export const MAX_LEAVES = 2 ** TREE_DEPTH

/** As the circuit takes it: the true position, and 24 siblings with zeros where there is none. */
export interface MerklePath {
  root: bigint
  index: number
  siblings: bigint[]
}

/**
 * A LeanIMT that keeps only the nodes of full subtrees. Those never change, so each is hashed once, can be cached
 * beside the leaf that completed it, and a reorg is a truncation. zk-kit's tree offers none of the three.
 */
export class NoteTree {
  readonly #levels: bigint[][] = Array.from({ length: TREE_DEPTH + 1 }, () => [])
  readonly #hash: typeof hash2

  constructor(hash = hash2) {
    this.#hash = hash
  }

  get size(): number {
    return this.#level(0).length
  }

  /** Appends a leaf and returns the inner nodes that it completes. Passing those back later skips the hashing. */
  append(leaf: bigint, knownNodes: readonly bigint[] = []): bigint[] {
    if (this.size >= MAX_LEAVES) throw new GhostError('INVALID_INPUT', 'The tree is full.')
    const completed: bigint[] = []
    let node = leaf
    while (this.#level(completed.length).push(node) % 2 === 0) {
      node = knownNodes[completed.length] ?? this.#hash(this.#level(completed.length).at(-2) as bigint, node)
      completed.push(node)
    }
    return completed
  }

  truncate(size: number) {
    this.#levels.forEach((nodes, level) => {
      nodes.length = Math.min(nodes.length, size >> level)
    })
  }

  /** Zero for an empty tree, as on chain. */
  root(): bigint {
    return this.#node(TREE_DEPTH, 0)
  }

  path(index: number): MerklePath {
    if (!Number.isInteger(index) || index < 0 || index >= this.size) {
      throw new GhostError('INVALID_INPUT', 'The tree has no leaf at this position.')
    }
    const siblings = Array.from({ length: TREE_DEPTH }, (_, level) => this.#node(level, (index >> level) ^ 1))
    return { root: this.root(), index, siblings }
  }

  #level(level: number) {
    return this.#levels[level] as bigint[]
  }

  #node(level: number, position: number): bigint {
    if (position * 2 ** level >= this.size) return 0n
    const full = this.#level(level)[position]
    if (full !== undefined) return full
    const left = this.#node(level - 1, 2 * position)
    const right = this.#node(level - 1, 2 * position + 1)
    return right === 0n ? left : this.#hash(left, right)
  }
}
