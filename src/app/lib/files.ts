import { MAX_FILE_BYTES } from '../../sdk/input/text.ts'

export function saveFile(name: string, type: string, content: string) {
  const href = URL.createObjectURL(new Blob([content], { type }))
  Object.assign(document.createElement('a'), { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

/** One byte past the limit is enough for the parser to refuse a file. */
export const readFile = async (file: File) => new Uint8Array(await file.slice(0, MAX_FILE_BYTES + 1).arrayBuffer())
