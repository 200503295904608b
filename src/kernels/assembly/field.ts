// BN254's two prime fields. An element is nine 29-bit limbs, in Montgomery form with R = 2^261, and below twice the
// modulus. Limbs this short let a column of products add up in 64 bits with no carries. They are written out as
// locals, because an array would live in memory.

/** Names the curve's base field, as a type argument. */
export type Fq = u32
/** Names the scalar field. */
export type Fr = u8

export const SIZE: usize = 36
const MASK: i64 = 0x1fffffff

function isBase<F>(): bool {
  return sizeof<F>() === 4
}

// @inline
function modulus<F>(limb: i32): i64 {
  if (limb === 0) return isBase<F>() ? 0x187cfd47 : 0x10000001
  if (limb === 1) return isBase<F>() ? 0x10460b6 : 0x1f0fac9f
  if (limb === 2) return isBase<F>() ? 0x1c72a34f : 0xe5c2450
  if (limb === 3) return isBase<F>() ? 0x2d522d0 : 0x7d090f3
  if (limb === 4) return isBase<F>() ? 0x1585d978 : 0x1585d283
  if (limb === 5) return isBase<F>() ? 0x2db40c0 : 0x2db40c0
  if (limb === 6) return isBase<F>() ? 0xa6e141 : 0xa6e141
  if (limb === 7) return isBase<F>() ? 0xe5c2634 : 0xe5c2634
  return isBase<F>() ? 0x30644e : 0x30644e
}

// @inline
function twiceModulus<F>(limb: i32): i64 {
  if (limb === 0) return isBase<F>() ? 0x10f9fa8e : 0x2
  if (limb === 1) return isBase<F>() ? 0x208c16d : 0x1e1f593f
  if (limb === 2) return isBase<F>() ? 0x18e5469e : 0x1cb848a1
  if (limb === 3) return isBase<F>() ? 0x5aa45a1 : 0xfa121e6
  if (limb === 4) return isBase<F>() ? 0xb0bb2f0 : 0xb0ba506
  if (limb === 5) return isBase<F>() ? 0x5b68181 : 0x5b68181
  if (limb === 6) return isBase<F>() ? 0x14dc282 : 0x14dc282
  if (limb === 7) return isBase<F>() ? 0x1cb84c68 : 0x1cb84c68
  return isBase<F>() ? 0x60c89c : 0x60c89c
}

// @inline
function limb(element: usize, index: usize): i64 {
  return i64(load<u32>(element + 4 * index))
}

export function multiply<F>(out: usize, a: usize, b: usize): void {
  // −1 / modulus, modulo 2^29.
  const inverse: i64 = isBase<F>() ? 0x4866389 : 0xfffffff
  const b0 = limb(b, 0)
  const b1 = limb(b, 1)
  const b2 = limb(b, 2)
  const b3 = limb(b, 3)
  const b4 = limb(b, 4)
  const b5 = limb(b, 5)
  const b6 = limb(b, 6)
  const b7 = limb(b, 7)
  const b8 = limb(b, 8)
  let t0: i64 = 0
  let t1: i64 = 0
  let t2: i64 = 0
  let t3: i64 = 0
  let t4: i64 = 0
  let t5: i64 = 0
  let t6: i64 = 0
  let t7: i64 = 0
  for (let row: usize = 0; row < 9; row++) {
    const digit = limb(a, row)
    const low = t0 + digit * b0
    const m = (low * inverse) & MASK
    t0 = t1 + digit * b1 + m * modulus<F>(1) + ((low + m * modulus<F>(0)) >> 29)
    t1 = t2 + digit * b2 + m * modulus<F>(2)
    t2 = t3 + digit * b3 + m * modulus<F>(3)
    t3 = t4 + digit * b4 + m * modulus<F>(4)
    t4 = t5 + digit * b5 + m * modulus<F>(5)
    t5 = t6 + digit * b6 + m * modulus<F>(6)
    t6 = t7 + digit * b7 + m * modulus<F>(7)
    t7 = digit * b8 + m * modulus<F>(8)
  }
  let carry = put(out, 0, t0)
  carry = put(out, 1, t1 + carry)
  carry = put(out, 2, t2 + carry)
  carry = put(out, 3, t3 + carry)
  carry = put(out, 4, t4 + carry)
  carry = put(out, 5, t5 + carry)
  carry = put(out, 6, t6 + carry)
  carry = put(out, 7, t7 + carry)
  put(out, 8, carry)
}

/** Stores a limb, and returns its carry. */
// @inline
function put(out: usize, index: usize, value: i64): i64 {
  store<u32>(out + 4 * index, u32(value & MASK))
  return value >> 29
}

/** `a + sign × b − offset × 2p`, plus 2p if that is negative. */
// @inline
function combine<F>(out: usize, a: usize, b: usize, sign: i64, offset: i64): void {
  const t0 = limb(a, 0) + sign * limb(b, 0) - offset * twiceModulus<F>(0)
  const t1 = limb(a, 1) + sign * limb(b, 1) - offset * twiceModulus<F>(1) + (t0 >> 29)
  const t2 = limb(a, 2) + sign * limb(b, 2) - offset * twiceModulus<F>(2) + (t1 >> 29)
  const t3 = limb(a, 3) + sign * limb(b, 3) - offset * twiceModulus<F>(3) + (t2 >> 29)
  const t4 = limb(a, 4) + sign * limb(b, 4) - offset * twiceModulus<F>(4) + (t3 >> 29)
  const t5 = limb(a, 5) + sign * limb(b, 5) - offset * twiceModulus<F>(5) + (t4 >> 29)
  const t6 = limb(a, 6) + sign * limb(b, 6) - offset * twiceModulus<F>(6) + (t5 >> 29)
  const t7 = limb(a, 7) + sign * limb(b, 7) - offset * twiceModulus<F>(7) + (t6 >> 29)
  const t8 = limb(a, 8) + sign * limb(b, 8) - offset * twiceModulus<F>(8) + (t7 >> 29)
  const negative = t8 >> 63
  let carry = put(out, 0, (t0 & MASK) + (twiceModulus<F>(0) & negative))
  carry = put(out, 1, (t1 & MASK) + (twiceModulus<F>(1) & negative) + carry)
  carry = put(out, 2, (t2 & MASK) + (twiceModulus<F>(2) & negative) + carry)
  carry = put(out, 3, (t3 & MASK) + (twiceModulus<F>(3) & negative) + carry)
  carry = put(out, 4, (t4 & MASK) + (twiceModulus<F>(4) & negative) + carry)
  carry = put(out, 5, (t5 & MASK) + (twiceModulus<F>(5) & negative) + carry)
  carry = put(out, 6, (t6 & MASK) + (twiceModulus<F>(6) & negative) + carry)
  carry = put(out, 7, (t7 & MASK) + (twiceModulus<F>(7) & negative) + carry)
  put(out, 8, t8 + (twiceModulus<F>(8) & negative) + carry)
}

export function add<F>(out: usize, a: usize, b: usize): void {
  combine<F>(out, a, b, 1, 1)
}

export function subtract<F>(out: usize, a: usize, b: usize): void {
  combine<F>(out, a, b, -1, 0)
}

// @inline
export function copy(out: usize, a: usize): void {
  v128.store(out, v128.load(a))
  v128.store(out, v128.load(a, 16), 16)
  store<u32>(out, load<u32>(a, 32), 32)
}

export function isZero<F>(a: usize): bool {
  const first = limb(a, 0)
  if (first !== 0 && first !== modulus<F>(0)) return false
  for (let index = 1; index < 9; index++) if (limb(a, index) !== (first === 0 ? 0 : modulus<F>(index))) return false
  return true
}

const TRIAL = memory.data(36)

/** Brings an element below the modulus itself. */
export function normalize<F>(a: usize): void {
  let carry: i64 = 0
  for (let index = 0; index < 9; index++) carry = put(TRIAL, index, limb(a, index) - modulus<F>(index) + carry)
  if (carry === 0) copy(a, TRIAL)
}

const BASE = memory.data(36)

/** By Fermat. The modulus's lowest limb is above 2, so subtracting 2 borrows nothing. */
export function invert<F>(out: usize, a: usize): void {
  copy(BASE, a)
  copy(out, a)
  for (let bit = 252; bit >= 0; bit--) {
    multiply<F>(out, out, out)
    const digit = modulus<F>(bit / 29) - (bit < 29 ? 2 : 0)
    if ((digit >> (bit % 29)) & 1) multiply<F>(out, out, BASE)
  }
}

/** Reads `count` little-endian 32-byte numbers, each times `factor` / R. Without a factor, they stay as they are. */
export function unpack<F>(out: usize, bytes: usize, count: usize, factor: usize): void {
  for (let at: usize = 0; at < count; at++, out += SIZE, bytes += 32) {
    for (let index: usize = 0; index < 8; index++)
      put(out, index, load<i64>(bytes + ((29 * index) >> 3)) >>> ((29 * index) & 7))
    put(out, 8, i64(load<u32>(bytes, 28) >>> 8))
    if (factor) multiply<F>(out, out, factor)
  }
}
