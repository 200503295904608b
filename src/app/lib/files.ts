import { MAX_FILE_BYTES, tooLarge } from '../../sdk/client/internal/basics.ts'

export function saveFile(name: string, type: string, content: string) {
  const href = URL.createObjectURL(new Blob([content], { type }))
  Object.assign(document.createElement('a'), { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

export async function readFile(file: File) {
  if (file.size > MAX_FILE_BYTES) throw tooLarge('This file', MAX_FILE_BYTES)
  return new Uint8Array(await file.arrayBuffer())
}
