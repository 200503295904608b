// Keccak-256 of one short message, as FIPS 202 states it.
import { ROUND_CONSTANTS } from './keccak-constants'

const RATE: usize = 136
export const CAPACITY: usize = 15 * RATE - 1
export const INPUT: usize = memory.data(15 * 136, 8)
/** Its first 32 bytes become the hash. */
export const STATE: usize = memory.data(200, 8)
const MOVED: usize = memory.data(200, 8)

// @inline
function lane(base: usize, x: usize, y: usize): usize {
  return base + 8 * ((x % 5) + 5 * (y % 5))
}

// @inline
function columnParity(x: usize): u64 {
  const top = lane(STATE, x, 0)
  return load<u64>(top) ^ load<u64>(top, 40) ^ load<u64>(top, 80) ^ load<u64>(top, 120) ^ load<u64>(top, 160)
}

/** Theta, rho and pi for one lane. */
// @inline
function move(x: usize, y: usize, theta: u64, rotation: u64): void {
  store<u64>(lane(MOVED, y, 2 * x + 3 * y), rotl<u64>(load<u64>(lane(STATE, x, y)) ^ theta, rotation))
}

// @inline
function moveColumn(x: usize, r0: u64, r1: u64, r2: u64, r3: u64, r4: u64): void {
  const theta = columnParity(x + 4) ^ rotl<u64>(columnParity(x + 1), 1)
  move(x, 0, theta, r0)
  move(x, 1, theta, r1)
  move(x, 2, theta, r2)
  move(x, 3, theta, r3)
  move(x, 4, theta, r4)
}

// @inline
function chi(row: usize, x: usize): void {
  const others = ~load<u64>(lane(MOVED + row, x + 1, 0)) & load<u64>(lane(MOVED + row, x + 2, 0))
  store<u64>(lane(STATE + row, x, 0), load<u64>(lane(MOVED + row, x, 0)) ^ others)
}

function permute(): void {
  for (let round: usize = 0; round < 24; round++) {
    moveColumn(0, 0, 36, 3, 41, 18)
    moveColumn(1, 1, 44, 10, 45, 2)
    moveColumn(2, 62, 6, 43, 15, 61)
    moveColumn(3, 28, 55, 25, 21, 56)
    moveColumn(4, 27, 20, 39, 8, 14)
    for (let row: usize = 0; row < 200; row += 40) {
      chi(row, 0)
      chi(row, 1)
      chi(row, 2)
      chi(row, 3)
      chi(row, 4)
    }
    store<u64>(STATE, load<u64>(STATE) ^ load<u64>(ROUND_CONSTANTS + 8 * round))
  }
}

export function hash(length: usize): void {
  const end = INPUT + (length / RATE + 1) * RATE
  memory.fill(INPUT + length, 0, end - INPUT - length)
  store<u8>(INPUT + length, 0x01)
  store<u8>(end - 1, load<u8>(end - 1) | 0x80)
  memory.fill(STATE, 0, 200)
  for (let block = INPUT; block < end; block += RATE) {
    for (let at: usize = 0; at < RATE; at += 8) store<u64>(STATE + at, load<u64>(STATE + at) ^ load<u64>(block + at))
    permute()
  }
}
