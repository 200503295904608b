// Two Keccak-f[1600] permutations at once, one in each half of a v128. The state is written out as 25 locals,
// named by column and row, because an array would live in memory and not in registers.
import { ROUND_CONSTANTS } from './keccak-constants'

/** The padded CREATE2 preimage with a zero nonce (17 lanes), then the address's mask and value (3 lanes each). */
export const INPUT: usize = memory.data(23 * 8, 8)
const MASK = INPUT + 17 * 8
const VALUE = MASK + 3 * 8

function lane(base: usize, index: usize): v128 {
  return v128.load64_splat(base + 8 * index)
}

function rotate(x: v128, bits: i32): v128 {
  return v128.or(i64x2.shl(x, bits), i64x2.shr_u(x, 64 - bits))
}

function chi(a: v128, b: v128, c: v128): v128 {
  return v128.xor(a, v128.andnot(c, b))
}

function parity(a: v128, b: v128, c: v128, d: v128, e: v128): v128 {
  return v128.xor(v128.xor(v128.xor(a, b), v128.xor(c, d)), e)
}

function differences(x: v128, index: usize): v128 {
  return v128.and(v128.xor(x, lane(VALUE, index)), lane(MASK, index))
}

/** How far past `first` the first matching nonce lies, or -1 if none of `count` matches. */
export function search(first: u64, count: i32): i32 {
  for (let offset = 0; offset < count; offset += 2) {
    // The big-endian nonce is bytes 45 to 52 of the preimage, so it straddles lanes 5 and 6.
    const nonces = i64x2(bswap<u64>(first + u64(offset)), bswap<u64>(first + u64(offset) + 1))
    let a00 = lane(INPUT, 0)
    let a10 = lane(INPUT, 1)
    let a20 = lane(INPUT, 2)
    let a30 = lane(INPUT, 3)
    let a40 = lane(INPUT, 4)
    let a01 = v128.or(lane(INPUT, 5), i64x2.shl(nonces, 40))
    let a11 = v128.or(lane(INPUT, 6), i64x2.shr_u(nonces, 24))
    let a21 = lane(INPUT, 7)
    let a31 = lane(INPUT, 8)
    let a41 = lane(INPUT, 9)
    let a02 = lane(INPUT, 10)
    let a12 = lane(INPUT, 11)
    let a22 = lane(INPUT, 12)
    let a32 = lane(INPUT, 13)
    let a42 = lane(INPUT, 14)
    let a03 = lane(INPUT, 15)
    let a13 = lane(INPUT, 16)
    let a23 = i64x2.splat(0)
    let a33 = i64x2.splat(0)
    let a43 = i64x2.splat(0)
    let a04 = i64x2.splat(0)
    let a14 = i64x2.splat(0)
    let a24 = i64x2.splat(0)
    let a34 = i64x2.splat(0)
    let a44 = i64x2.splat(0)

    for (let round: usize = 0; ; round++) {
      // Theta
      const c0 = parity(a00, a01, a02, a03, a04)
      const c1 = parity(a10, a11, a12, a13, a14)
      const c2 = parity(a20, a21, a22, a23, a24)
      const c3 = parity(a30, a31, a32, a33, a34)
      const c4 = parity(a40, a41, a42, a43, a44)
      const d0 = v128.xor(c4, rotate(c1, 1))
      const d1 = v128.xor(c0, rotate(c2, 1))
      const d2 = v128.xor(c1, rotate(c3, 1))
      const d3 = v128.xor(c2, rotate(c4, 1))
      const d4 = v128.xor(c3, rotate(c0, 1))
      // Rho and pi
      const b00 = v128.xor(a00, d0)
      const b10 = rotate(v128.xor(a11, d1), 44)
      const b20 = rotate(v128.xor(a22, d2), 43)
      const b30 = rotate(v128.xor(a33, d3), 21)
      const b40 = rotate(v128.xor(a44, d4), 14)
      // The hash lies in the first row, so the last round needs no other.
      if (round === 23) {
        a10 = chi(b10, b20, b30)
        a20 = chi(b20, b30, b40)
        a30 = chi(b30, b40, b00)
        break
      }
      const b01 = rotate(v128.xor(a30, d3), 28)
      const b11 = rotate(v128.xor(a41, d4), 20)
      const b21 = rotate(v128.xor(a02, d0), 3)
      const b31 = rotate(v128.xor(a13, d1), 45)
      const b41 = rotate(v128.xor(a24, d2), 61)
      const b02 = rotate(v128.xor(a10, d1), 1)
      const b12 = rotate(v128.xor(a21, d2), 6)
      const b22 = rotate(v128.xor(a32, d3), 25)
      const b32 = rotate(v128.xor(a43, d4), 8)
      const b42 = rotate(v128.xor(a04, d0), 18)
      const b03 = rotate(v128.xor(a40, d4), 27)
      const b13 = rotate(v128.xor(a01, d0), 36)
      const b23 = rotate(v128.xor(a12, d1), 10)
      const b33 = rotate(v128.xor(a23, d2), 15)
      const b43 = rotate(v128.xor(a34, d3), 56)
      const b04 = rotate(v128.xor(a20, d2), 62)
      const b14 = rotate(v128.xor(a31, d3), 55)
      const b24 = rotate(v128.xor(a42, d4), 39)
      const b34 = rotate(v128.xor(a03, d0), 41)
      const b44 = rotate(v128.xor(a14, d1), 2)
      // Chi and iota
      a00 = v128.xor(chi(b00, b10, b20), lane(ROUND_CONSTANTS, round))
      a10 = chi(b10, b20, b30)
      a20 = chi(b20, b30, b40)
      a30 = chi(b30, b40, b00)
      a40 = chi(b40, b00, b10)
      a01 = chi(b01, b11, b21)
      a11 = chi(b11, b21, b31)
      a21 = chi(b21, b31, b41)
      a31 = chi(b31, b41, b01)
      a41 = chi(b41, b01, b11)
      a02 = chi(b02, b12, b22)
      a12 = chi(b12, b22, b32)
      a22 = chi(b22, b32, b42)
      a32 = chi(b32, b42, b02)
      a42 = chi(b42, b02, b12)
      a03 = chi(b03, b13, b23)
      a13 = chi(b13, b23, b33)
      a23 = chi(b23, b33, b43)
      a33 = chi(b33, b43, b03)
      a43 = chi(b43, b03, b13)
      a04 = chi(b04, b14, b24)
      a14 = chi(b14, b24, b34)
      a24 = chi(b24, b34, b44)
      a34 = chi(b34, b44, b04)
      a44 = chi(b44, b04, b14)
    }

    // The address is bytes 12 to 31 of the hash.
    const misses = v128.or(differences(a10, 0), v128.or(differences(a20, 1), differences(a30, 2)))
    if (i64x2.extract_lane(misses, 0) === 0) return offset
    if (i64x2.extract_lane(misses, 1) === 0 && offset + 1 < count) return offset + 1
  }
  return -1
}
