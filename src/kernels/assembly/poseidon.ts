// circomlib's Poseidon with two inputs, which is the tree's hash.
import { add, Fr, multiply, SIZE } from './field'

const HALF_FULL_ROUNDS = 4
const ROUNDS = 65

const MIXED = memory.data(108)
const T = memory.data(36)

/** `state` is zero and the two inputs, and its first element becomes the hash. `matrix` is by rows. */
export function poseidon(state: usize, constants: usize, matrix: usize): void {
  for (let round = 0; round < ROUNDS; round++) {
    const isFull = round < HALF_FULL_ROUNDS || round >= ROUNDS - HALF_FULL_ROUNDS
    for (let lane = state; lane < state + 3 * SIZE; lane += SIZE, constants += SIZE) {
      add<Fr>(lane, lane, constants)
      if (!isFull && lane > state) continue
      multiply<Fr>(T, lane, lane)
      multiply<Fr>(T, T, T)
      multiply<Fr>(lane, lane, T)
    }
    for (let row: usize = 0; row < 3; row++) {
      const sum = MIXED + row * SIZE
      multiply<Fr>(sum, state, matrix + 3 * row * SIZE)
      for (let column: usize = 1; column < 3; column++) {
        multiply<Fr>(T, state + column * SIZE, matrix + (3 * row + column) * SIZE)
        add<Fr>(sum, sum, T)
      }
    }
    memory.copy(state, MIXED, 3 * SIZE)
  }
}
