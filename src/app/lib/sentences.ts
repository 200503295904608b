/** A full stop ends a sentence, unless it is that of “a. m.” in a time. */
const MARKS = /[“”]|(?<!\s[amp])[.?] (?=[^a-z])|\n/g

/** Cuts English text after each sentence, but never inside “quotes”. The parts, joined, are the text again. */
export function splitSentences(text: string): string[] {
  const sentences: string[] = []
  let [start, depth] = [0, 0]
  for (const { 0: mark, index } of text.matchAll(MARKS)) {
    if (mark === '“') depth++
    else if (mark === '”') depth = Math.max(0, depth - 1)
    else if (depth === 0) {
      sentences.push(text.slice(start, index + mark.length))
      start = index + mark.length
    }
  }
  return [...sentences, text.slice(start)]
}
