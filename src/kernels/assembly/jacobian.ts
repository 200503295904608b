// Points as (X, Y, Z), which stands for (X / Z², Y / Z³). Z is zero at infinity. Both curves are y² = x³ + b.
import { assign, minus, plus, reciprocal, setOne, setZero, square, times, vanishes, width } from './coordinate'

const U1 = memory.data(72)
const S1 = memory.data(72)
const H = memory.data(72)
const R = memory.data(72)
const A = memory.data(72)
const B = memory.data(72)

export function setInfinity<G>(point: usize): void {
  setZero<G>(point + 2 * width<G>())
}

export function double<G>(x: usize): void {
  const y = x + width<G>()
  const z = y + width<G>()
  times<G>(z, y, z)
  plus<G>(z, z, z)
  square<G>(A, x)
  plus<G>(R, A, A)
  plus<G>(R, R, A) // 3X²
  square<G>(B, y)
  plus<G>(B, B, B) // 2Y²
  times<G>(H, x, B)
  plus<G>(H, H, H) // 4XY²
  square<G>(x, R)
  minus<G>(x, x, H)
  minus<G>(x, x, H)
  minus<G>(H, H, x)
  times<G>(y, R, H)
  square<G>(B, B)
  minus<G>(y, y, B)
  minus<G>(y, y, B)
}

/** Adds `other` to the point at `x`. An affine `other` has no Z, and is not infinity. */
export function addPoint<G>(x: usize, other: usize, isAffine: bool): void {
  const w = width<G>()
  const y = x + w
  const z = y + w
  const otherZ = other + 2 * w
  if (!isAffine && vanishes<G>(otherZ)) return
  if (vanishes<G>(z)) {
    assign<G>(x, other)
    assign<G>(y, other + w)
    if (isAffine) setOne<G>(z)
    else assign<G>(z, otherZ)
    return
  }
  // Both over one denominator: U1 and S1 are ours, and H and R what the other's exceed them by.
  if (isAffine) {
    assign<G>(U1, x)
    assign<G>(S1, y)
  } else {
    square<G>(A, otherZ)
    times<G>(U1, x, A)
    times<G>(A, A, otherZ)
    times<G>(S1, y, A)
  }
  square<G>(A, z)
  times<G>(H, other, A)
  minus<G>(H, H, U1)
  times<G>(A, A, z)
  times<G>(R, other + w, A)
  minus<G>(R, R, S1)
  if (vanishes<G>(H)) {
    if (vanishes<G>(R)) double<G>(x)
    else setInfinity<G>(x)
    return
  }
  times<G>(z, z, H)
  if (!isAffine) times<G>(z, z, otherZ)
  square<G>(A, H)
  times<G>(B, A, H)
  times<G>(U1, U1, A)
  square<G>(x, R)
  minus<G>(x, x, B)
  minus<G>(x, x, U1)
  minus<G>(x, x, U1)
  minus<G>(U1, U1, x)
  times<G>(y, R, U1)
  times<G>(S1, S1, B)
  minus<G>(y, y, S1)
}

/** Returns false, and writes nothing, at infinity. */
export function toAffine<G>(out: usize, point: usize): bool {
  const w = width<G>()
  if (vanishes<G>(point + 2 * w)) return false
  reciprocal<G>(A, point + 2 * w)
  square<G>(B, A)
  times<G>(out, point, B)
  times<G>(B, B, A)
  times<G>(out + w, point + w, B)
  return true
}
