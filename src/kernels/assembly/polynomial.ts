// From a witness to the evaluations that Groth16's H points are multiplied by.
import { add, copy, Fr, multiply, SIZE, subtract } from './field'

const T = memory.data(36)

/** `sums[row] += coefficient × wires[wire]` for each term, which is a row and a wire. */
export function evaluate(sums: usize, terms: usize, coefficients: usize, count: usize, wires: usize): void {
  for (let at: usize = 0; at < count; at++) {
    const sum = sums + SIZE * load<u32>(terms + 8 * at)
    multiply<Fr>(T, coefficients + SIZE * at, wires + SIZE * load<u32>(terms + 8 * at, 4))
    add<Fr>(sum, sum, T)
  }
}

export function multiplyEach(out: usize, a: usize, b: usize, count: usize): void {
  for (let at: usize = 0; at < count * SIZE; at += SIZE) multiply<Fr>(out + at, a + at, b + at)
}

export function subtractEach(out: usize, a: usize, b: usize, count: usize): void {
  for (let at: usize = 0; at < count * SIZE; at += SIZE) subtract<Fr>(out + at, a + at, b + at)
}

/** An NTT from natural order to bit-reversed. `roots` are the first half of the powers of its root of unity. */
export function nttToReversed(values: usize, count: usize, roots: usize): void {
  for (let half = count >> 1, step = SIZE; half > 0; half >>= 1, step *= 2) {
    for (let block = values; block < values + count * SIZE; block += 2 * half * SIZE) {
      for (let at: usize = 0, low = block; at < half; at++, low += SIZE) {
        const high = low + half * SIZE
        subtract<Fr>(T, low, high)
        add<Fr>(low, low, high)
        if (at) multiply<Fr>(high, T, roots + at * step)
        else copy(high, T)
      }
    }
  }
}

/** An NTT from bit-reversed order to natural. After the other, it needs no reordering. */
export function nttFromReversed(values: usize, count: usize, roots: usize): void {
  for (let half: usize = 1, step = (count >> 1) * SIZE; half < count; half *= 2, step >>= 1) {
    for (let block = values; block < values + count * SIZE; block += 2 * half * SIZE) {
      for (let at: usize = 0, low = block; at < half; at++, low += SIZE) {
        const high = low + half * SIZE
        if (at) multiply<Fr>(T, high, roots + at * step)
        else copy(T, high)
        subtract<Fr>(high, low, T)
        add<Fr>(low, low, T)
      }
    }
  }
}
