/** The parts of a snarkjs `.zkey` that proving needs. Coordinates are little-endian, and times 2^256. */
export function readProvingKey(file: Uint8Array) {
  const view = new DataView(file.buffer, file.byteOffset, file.byteLength)
  const sections = new Map<number, number>()
  for (let at = 12; at < file.length; at += 12 + Number(view.getBigUint64(at + 4, true)))
    sections.set(view.getUint32(at, true), at + 12)
  const start = (section: number) => sections.get(section) as number
  const points = (from: number, count: number, size = 64) =>
    Array.from({ length: count }, (_, at) => file.subarray(from + at * size, from + (at + 1) * size))

  // After the two moduli, each with its length.
  const header = start(2) + 72
  const [wires = 0, publicCount = 0, domainSize = 0] = [0, 4, 8].map((offset) => view.getUint32(header + offset, true))
  const point = (offset: number, size: number) => file.subarray(header + 12 + offset, header + 12 + offset + size)

  const termCount = view.getUint32(start(4), true)
  const terms = new Uint32Array(2 * termCount)
  const coefficients = new Uint8Array(32 * termCount)
  for (let index = 0, at = start(4) + 4; index < termCount; index++, at += 44) {
    terms[2 * index] = view.getUint32(at, true) * domainSize + view.getUint32(at + 4, true)
    terms[2 * index + 1] = view.getUint32(at + 8, true)
    coefficients.set(file.subarray(at + 12, at + 44), 32 * index)
  }

  return {
    wires,
    domainSize,
    /** The first private wire. */
    firstPrivate: publicCount + 1,
    /** Each is a row, with B's after A's, and a wire. */
    terms,
    /** Times 2^512. */
    coefficients,
    alpha: point(0, 64),
    beta1: point(64, 64),
    beta2: point(128, 128),
    delta1: point(384, 64),
    delta2: point(448, 128),
    a: points(start(5), wires),
    b1: points(start(6), wires),
    b2: points(start(7), wires, 128),
    c: points(start(8), wires - publicCount - 1),
    h: points(start(9), domainSize),
  }
}
