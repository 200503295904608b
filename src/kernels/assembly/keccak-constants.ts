export const ROUND_CONSTANTS: usize = memory.data(24 * 8, 8)

// FIPS 202, algorithm 5.
for (let round: usize = 0, register: u32 = 1; round < 24; round++) {
  let constant: u64 = 0
  for (let bit: u64 = 0; bit < 7; bit++) {
    constant |= u64(register & 1) << ((1 << bit) - 1)
    register = ((register << 1) ^ ((register >> 7) * 0x71)) & 0xff
  }
  store<u64>(ROUND_CONSTANTS + 8 * round, constant)
}
