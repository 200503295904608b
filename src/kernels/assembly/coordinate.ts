// A point's coordinate: in G1 an element of Fq, and in G2 a pair of them, `real + imaginary × u` with u² = −1.
import { add, copy, Fq, invert, isZero, multiply, SIZE, subtract } from './field'

/** Names a group, as a type argument. Its size is the number of elements in a coordinate. */
export type G1 = u8
export type G2 = u16

const ZERO = memory.data(72)
const T0 = memory.data(36)
const T1 = memory.data(36)
const T2 = memory.data(36)
const T3 = memory.data(36)

/** R modulo q. */
const ONE = memory.data<u32>([
  0x157ccc21, 0x141c2758, 0x185230d3, 0x14c0419, 0xaa36fb9, 0x1d4240ce, 0x11d54c07, 0x52ac7a8, 0xdc836,
])

// @inline
export function width<G>(): usize {
  return sizeof<G>() * SIZE
}

// @inline
export function assign<G>(out: usize, a: usize): void {
  copy(out, a)
  if (sizeof<G>() === 2) copy(out + SIZE, a + SIZE)
}

export function setOne<G>(out: usize): void {
  assign<G>(out, ZERO)
  copy(out, ONE)
}

export function setZero<G>(out: usize): void {
  assign<G>(out, ZERO)
}

// @inline
export function plus<G>(out: usize, a: usize, b: usize): void {
  add<Fq>(out, a, b)
  if (sizeof<G>() === 2) add<Fq>(out + SIZE, a + SIZE, b + SIZE)
}

// @inline
export function minus<G>(out: usize, a: usize, b: usize): void {
  subtract<Fq>(out, a, b)
  if (sizeof<G>() === 2) subtract<Fq>(out + SIZE, a + SIZE, b + SIZE)
}

export function negate<G>(out: usize, a: usize): void {
  minus<G>(out, ZERO, a)
}

// @inline
export function vanishes<G>(a: usize): bool {
  return isZero<Fq>(a) && (sizeof<G>() === 1 || isZero<Fq>(a + SIZE))
}

/** Karatsuba: three products, not four. */
function multiplyPairs(out: usize, a: usize, b: usize): void {
  multiply<Fq>(T0, a, b)
  multiply<Fq>(T1, a + SIZE, b + SIZE)
  add<Fq>(T2, a, a + SIZE)
  add<Fq>(T3, b, b + SIZE)
  multiply<Fq>(T2, T2, T3)
  subtract<Fq>(out, T0, T1)
  subtract<Fq>(T2, T2, T0)
  subtract<Fq>(out + SIZE, T2, T1)
}

function squarePair(out: usize, a: usize): void {
  add<Fq>(T0, a, a + SIZE)
  subtract<Fq>(T1, a, a + SIZE)
  multiply<Fq>(T2, a, a + SIZE)
  multiply<Fq>(out, T0, T1)
  add<Fq>(out + SIZE, T2, T2)
}

// @inline
export function times<G>(out: usize, a: usize, b: usize): void {
  if (sizeof<G>() === 1) multiply<Fq>(out, a, b)
  else multiplyPairs(out, a, b)
}

// @inline
export function square<G>(out: usize, a: usize): void {
  if (sizeof<G>() === 1) multiply<Fq>(out, a, a)
  else squarePair(out, a)
}

export function reciprocal<G>(out: usize, a: usize): void {
  if (sizeof<G>() === 1) {
    invert<Fq>(out, a)
    return
  }
  // The conjugate, over the norm.
  multiply<Fq>(T0, a, a)
  multiply<Fq>(T1, a + SIZE, a + SIZE)
  add<Fq>(T0, T0, T1)
  invert<Fq>(T0, T0)
  subtract<Fq>(T1, ZERO, a + SIZE)
  multiply<Fq>(out, a, T0)
  multiply<Fq>(out + SIZE, T1, T0)
}
