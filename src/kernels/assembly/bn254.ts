// What the BN254 kernel exports. All memory from HEAP on is the caller's.
import { G1, G2 } from './coordinate'
import { Fq, Fr, multiply, normalize, SIZE, unpack } from './field'
import { msm } from './msm'

export { evaluate, multiplyEach, nttFromReversed, nttToReversed, subtractEach } from './polynomial'
export { poseidon } from './poseidon'

export const HEAP: usize = __heap_base

export function unpackFq(out: usize, bytes: usize, count: usize, factor: usize): void {
  unpack<Fq>(out, bytes, count, factor)
}

export function unpackFr(out: usize, bytes: usize, count: usize, factor: usize): void {
  unpack<Fr>(out, bytes, count, factor)
}

/** `element × factor / R`, below the modulus. With a plain factor, that is a plain number. */
export function scaleFq(out: usize, element: usize, factor: usize): void {
  multiply<Fq>(out, element, factor)
  normalize<Fq>(out)
}

export function scaleFr(out: usize, element: usize, factor: usize): void {
  multiply<Fr>(out, element, factor)
  normalize<Fr>(out)
}

/** `scaleFr` of the elements at `positions`. */
export function gather(out: usize, elements: usize, positions: usize, count: usize, factor: usize): void {
  for (let at: usize = 0; at < count; at++)
    scaleFr(out + SIZE * at, elements + SIZE * load<u32>(positions + 4 * at), factor)
}

export function msmG1(
  out: usize,
  points: usize,
  scalars: usize,
  count: usize,
  bits: i32,
  part: i32,
  parts: i32,
  scratch: usize,
): bool {
  return msm<G1>(out, points, scalars, count, bits, part, parts, scratch)
}

export function msmG2(
  out: usize,
  points: usize,
  scalars: usize,
  count: usize,
  bits: i32,
  part: i32,
  parts: i32,
  scratch: usize,
): bool {
  return msm<G2>(out, points, scalars, count, bits, part, parts, scratch)
}
