import { LeanIMT } from '@zk-kit/lean-imt'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { FIELD, hash2 } from './field.ts'
import { NoteTree } from './tree.ts'

const leafLists = fc.uniqueArray(fc.bigInt(1n, FIELD - 1n), { minLength: 1, maxLength: 20, size: 'max' })
const counting = (size) => Array.from({ length: size }, (_, index) => BigInt(index + 1))

function treeOf(leaves) {
  const tree = new NoteTree()
  for (const leaf of leaves) tree.append(leaf)
  return tree
}

const referenceRoot = (leaves) => (leaves.length === 0 ? 0n : new LeanIMT(hash2, leaves).root)

test('an empty tree has the root zero', () => expect([new NoteTree().size, new NoteTree().root()]).toEqual([0, 0n]))

test('has zk-kit’s root after every append', () => {
  const [tree, reference] = [new NoteTree(), new LeanIMT(hash2)]
  for (const leaf of counting(70)) {
    tree.append(leaf)
    reference.insert(leaf)
    expect([tree.size, tree.root()]).toEqual([reference.size, reference.root])
  }
})

test('a path is zk-kit’s, with zeros in place and the true position', () => {
  for (const size of [1, 2, 3, 5, 6, 7, 8, 11, 17]) {
    const [tree, reference] = [treeOf(counting(size)), new LeanIMT(hash2, counting(size))]
    for (const [index, leaf] of counting(size).entries()) {
      const path = tree.path(index)
      expect([path.index, path.root, path.siblings.length]).toEqual([index, reference.root, 24])
      expect(path.siblings.filter(Boolean)).toEqual(reference.generateProof(index).siblings)
      const climb = (node, sibling, level) =>
        sibling === 0n ? node : (index >> level) & 1 ? hash2(sibling, node) : hash2(node, sibling)
      expect(path.siblings.reduce(climb, leaf)).toBe(reference.root)
    }
  }
})

test.each([-1, 3, 0.5, Number.NaN])('has no path for position %d', (index) =>
  expect(() => treeOf(counting(3)).path(index)).toThrow(expect.objectContaining({ code: 'INVALID_INPUT' })),
)

test('an append returns the nodes that it completes, lowest first', () => {
  const tree = new NoteTree()
  const completed = counting(4).map((leaf) => tree.append(leaf))
  expect(completed).toEqual([[], [hash2(1n, 2n)], [], [hash2(3n, 4n), referenceRoot(counting(4))]])
})

test('cached nodes, whole or in part, rebuild the same tree', () =>
  fc.assert(
    fc.property(leafLists, fc.nat(4), (leaves, kept) => {
      const [first, second] = [new NoteTree(), new NoteTree()]
      for (const leaf of leaves) {
        const nodes = first.append(leaf)
        expect(second.append(leaf, nodes.slice(0, kept))).toEqual(nodes)
      }
      expect(second.root()).toBe(referenceRoot(leaves))
    }),
    { numRuns: 20 },
  ))

test('a cached node is taken on trust, not hashed again', () => {
  const tree = treeOf([1n])
  tree.append(2n, [99n])
  expect(tree.root()).toBe(99n)
})

test('a truncated tree is as if the dropped leaves had never come', () =>
  fc.assert(
    fc.property(leafLists, fc.nat(22), leafLists, (before, size, after) => {
      const tree = treeOf(before)
      tree.truncate(size)
      const kept = before.slice(0, size)
      expect([tree.size, tree.root()]).toEqual([kept.length, referenceRoot(kept)])
      for (const leaf of after) tree.append(leaf)
      expect(tree.root()).toBe(referenceRoot([...kept, ...after]))
    }),
    { numRuns: 25 },
  ))

test('truncating to nothing empties the tree', () => {
  const tree = treeOf(counting(4))
  tree.truncate(0)
  expect([tree.size, tree.root()]).toEqual([0, 0n])
})
