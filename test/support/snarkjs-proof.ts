import type { Groth16Proof } from 'snarkjs'
import type { Proof } from '../../src/protocol/spend.ts'

/** Projective, and with the real part of a G2 coordinate first. */
export const toSnarkjs = ({ a, b, c }: Proof): Groth16Proof => ({
  pi_a: [...a, 1].map(String),
  pi_b: [...b, [0, 1]].map((pair) => pair.toReversed().map(String)),
  pi_c: [...c, 1].map(String),
  protocol: 'groth16',
  curve: 'bn128',
})
