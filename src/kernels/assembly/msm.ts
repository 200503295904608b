// Multi-scalar multiplication by Pippenger's buckets, with signed digits. A bucket's points are added in pairs, in
// affine form, and all pairs of a round share one inversion: six products an addition, where Jacobian form takes eleven.
import { assign, minus, negate, plus, reciprocal, setOne, square, times, vanishes, width } from './coordinate'
import { SIZE } from './field'
import { addPoint, double, setInfinity, toAffine } from './jacobian'

/** No limb is this large, so as a point's first word it can mean infinity. */
const INFINITY: u32 = 0xffffffff

const PRODUCT = memory.data(72)
const SLOPE = memory.data(72)
const T = memory.data(72)
const RUNNING = memory.data(216)
const WINDOW = memory.data(216)
const TOTAL = memory.data(216)

/** Booth's recoding, from −2^(bits − 1) to 2^(bits − 1). It looks one bit down, so no window waits for a carry. */
// @inline
function digitOf(scalar: usize, firstBit: i32, bits: i32): i32 {
  let field = u64(load<u32>(scalar)) << 1
  if (firstBit > 0) {
    const index = (firstBit - 1) / 29
    const next = index < 8 ? u64(load<u32>(scalar + 4 * index, 4)) : 0
    field = (u64(load<u32>(scalar + 4 * index)) | (next << 29)) >> ((firstBit - 1) % 29)
  }
  const value = i32(field) & ((2 << bits) - 1)
  return ((value + 1) >> 1) - ((value >> bits) << bits)
}

/**
 * Notes what adding `right` to `left` must divide by, in a record of the pair, the divisor and the product of all
 * divisors before it. Returns false if the sum needs no division, and is done.
 */
// @inline
function preparePair<G>(record: usize, left: usize, right: usize): bool {
  const w = width<G>()
  const divisor = record + 8
  if (load<u32>(right) === INFINITY) return false
  if (load<u32>(left) === INFINITY) {
    memory.copy(left, right, 2 * w)
    return false
  }
  store<usize>(record, left)
  store<usize>(record, right, 4)
  minus<G>(divisor, right, left)
  if (vanishes<G>(divisor)) {
    plus<G>(divisor, left + w, right + w)
    if (vanishes<G>(divisor)) {
      store<u32>(left, INFINITY)
      return false
    }
    // Equal points: the tangent, which divides by 2y.
    store<usize>(record, left, 4)
  }
  assign<G>(divisor + w, PRODUCT)
  times<G>(PRODUCT, PRODUCT, divisor)
  return true
}

/** `PRODUCT` is the inverse of this record's divisor and all before it. */
// @inline
function finishPair<G>(record: usize): void {
  const w = width<G>()
  const left = load<usize>(record)
  const right = load<usize>(record, 4)
  if (left === right) {
    square<G>(T, left)
    plus<G>(SLOPE, T, T)
    plus<G>(SLOPE, SLOPE, T)
  } else minus<G>(SLOPE, right + w, left + w)
  times<G>(T, PRODUCT, record + 8 + w)
  times<G>(PRODUCT, PRODUCT, record + 8)
  times<G>(SLOPE, SLOPE, T)
  square<G>(T, SLOPE)
  minus<G>(T, T, left)
  minus<G>(T, T, right)
  minus<G>(left, left, T)
  times<G>(SLOPE, SLOPE, left)
  minus<G>(left + w, SLOPE, left + w)
  assign<G>(left, T)
}

/** Leaves each bucket's sum in its first place. `ends` holds where each bucket ends. */
function sumBuckets<G>(sorted: usize, ends: usize, buckets: usize, records: usize): void {
  const pointSize = 2 * width<G>()
  const recordSize = 8 + pointSize
  for (let stride = pointSize, paired = true; paired; stride *= 2) {
    paired = false
    setOne<G>(PRODUCT)
    let record = records
    for (let bucket: usize = 0, start = sorted; bucket < buckets; bucket++) {
      const end = load<usize>(ends + 4 * bucket)
      for (let left = start; left + stride < end; left += 2 * stride) {
        paired = true
        if (preparePair<G>(record, left, left + stride)) record += recordSize
      }
      start = end
    }
    if (record > records) reciprocal<G>(PRODUCT, PRODUCT)
    while (record > records) {
      record -= recordSize
      finishPair<G>(record)
    }
  }
}

/** Leaves in `WINDOW` the sum of each point times its digit. */
function sumWindow<G>(points: usize, scalars: usize, count: usize, firstBit: i32, bits: i32, scratch: usize): void {
  const w = width<G>()
  const buckets = usize(1 << (bits - 1))
  const ends = scratch
  const digits = ends + 4 * buckets
  const sorted = digits + 4 * count

  // A counting sort. Zero digits are left out, so a scalar of 0 costs nothing and one of 1 costs one addition.
  memory.fill(ends, 0, 4 * buckets)
  for (let at: usize = 0; at < count; at++) {
    const digit = digitOf(scalars + at * SIZE, firstBit, bits)
    store<i32>(digits + 4 * at, digit)
    const counter = ends + 4 * (abs(digit) - 1)
    if (digit) store<u32>(counter, load<u32>(counter) + 1)
  }
  for (let bucket: usize = 0, start = sorted; bucket < buckets; bucket++) {
    const size = load<u32>(ends + 4 * bucket)
    store<usize>(ends + 4 * bucket, start)
    start += size * 2 * w
  }
  for (let at: usize = 0, point = points; at < count; at++, point += 2 * w) {
    const digit = load<i32>(digits + 4 * at)
    if (!digit) continue
    const cursor = ends + 4 * (abs(digit) - 1)
    const place = load<usize>(cursor)
    store<usize>(cursor, place + 2 * w)
    assign<G>(place, point)
    if (digit > 0) assign<G>(place + w, point + w)
    else negate<G>(place + w, point + w)
  }
  sumBuckets<G>(sorted, ends, buckets, sorted + count * 2 * w)

  // A running sum from the top counts each bucket as often as its digit.
  setInfinity<G>(RUNNING)
  setInfinity<G>(WINDOW)
  for (let bucket = i32(buckets) - 1; bucket >= 0; bucket--) {
    const start = bucket > 0 ? load<usize>(ends + 4 * (bucket - 1)) : sorted
    if (start < load<usize>(ends + 4 * bucket) && load<u32>(start) !== INFINITY) addPoint<G>(RUNNING, start, true)
    addPoint<G>(WINDOW, RUNNING, false)
  }
}

/**
 * One of `parts` shares of the sum of each point times its scalar: every `parts`th window. Points are affine and finite,
 * and scalars are plain numbers below the modulus. Returns false if the share is infinity.
 */
export function msm<G>(
  out: usize,
  points: usize,
  scalars: usize,
  count: usize,
  bits: i32,
  part: i32,
  parts: i32,
  scratch: usize,
): bool {
  setInfinity<G>(TOTAL)
  for (let window = 254 / bits; window >= 0; window--) {
    for (let bit = 0; bit < bits; bit++) double<G>(TOTAL)
    if (window % parts !== part) continue
    sumWindow<G>(points, scalars, count, window * bits, bits, scratch)
    addPoint<G>(TOTAL, WINDOW, false)
  }
  return toAffine<G>(out, TOTAL)
}
