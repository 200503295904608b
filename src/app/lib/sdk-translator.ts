// Translates the SDK's English after it was written, by recognising its sentences and templates.
import type { Messages } from '@lingui/core'
import { splitSentences } from './sentences.ts'

/** Placeholders that hold the SDK's own words. A template fits only if the catalogue has those too. */
const PHRASES = new Set(
  'be fault has how loss name operation reason refusal role serviceName subject what why'.split(' '),
)
/** The placeholder that holds another message. Every other one holds data or a user's text, and is copied. */
const MESSAGE = 'message'
/** A key of the settings, which can stand where a phrase does. */
const KEY = /^[A-Z_]+$/

const LONGEST_TEXT = 4000
/** A value may hold a full stop, and so cut its sentence in up to this many pieces. */
const MOST_PIECES = 3
/** How many ways to fill a placeholder are tried for one text. What is left then stays in English. */
const MOST_TRIES = 2000

type Values = Record<string, string>
type Token = string | [name: string]

interface Template {
  /** The text around the placeholders, so one more than `names`. */
  literals: string[]
  names: string[]
  translation: Token[]
}

function templateOf([english, compiled]: [string, unknown]): Template {
  const parts = english.split(/\{(\w+)\}/)
  return {
    literals: parts.filter((_, at) => at % 2 === 0),
    names: parts.filter((_, at) => at % 2 === 1),
    translation: typeof compiled === 'string' ? [compiled] : (compiled as Token[]),
  }
}

function fill({ literals, translation }: Template, values: Values) {
  const text = translation.map((token) => (typeof token === 'string' ? token : values[token[0]])).join('')
  // A Spanish noun brings its article, and so may start the sentence.
  const isRecased = /^[A-Z]/.test(literals[0] ?? '') && PHRASES.has(translation[0]?.[0] ?? '')
  return isRecased ? text.replace(/^\p{Ll}+ /u, (word) => word.charAt(0).toUpperCase() + word.slice(1)) : text
}

/** One that starts with a placeholder goes last, or “The relayer” would pass for the name of a chain. */
const bySpecificity = ({ literals: a }: Template, { literals: b }: Template) =>
  Number(!a[0]) - Number(!b[0]) || b.join('').length - a.join('').length

/** `messages` is a compiled catalogue whose ids are the English texts. */
export function createTranslator(messages: Messages): (text: string) => string {
  const all = Object.entries(messages).map(templateOf)
  const exact = new Map(all.filter(({ names }) => names.length === 0).map((one) => [one.literals[0], fill(one, {})]))
  const templates = all.filter(({ names }) => names.length > 0).sort(bySpecificity)
  let triesLeft = 0

  function translateValue(name: string, text: string) {
    if (PHRASES.has(name)) return KEY.test(text) ? text : lookUp(text)
    return name === MESSAGE ? translateSentences(text) : text
  }

  /** The values of the placeholders from `index` on, given the text from that placeholder's start. */
  function match(template: Template, index: number, text: string): Values | undefined {
    const [name, after = ''] = [template.names[index], template.literals[index + 1]]
    if (name === undefined) return {}
    const isLast = index === template.names.length - 1
    let end = isLast ? text.length - after.length : text.indexOf(after, 1)
    for (; end > 0 && triesLeft-- > 0; end = isLast ? 0 : text.indexOf(after, end + 1)) {
      const rest = match(template, index + 1, text.slice(end + after.length))
      const value = rest && translateValue(name, text.slice(0, end))
      if (value !== undefined) return { ...rest, [name]: value }
    }
    return undefined
  }

  function lookUp(text: string): string | undefined {
    if (exact.has(text)) return exact.get(text)
    for (const template of templates) {
      const [first = '', last = ''] = [template.literals[0], template.literals.at(-1)]
      const values = text.startsWith(first) && text.endsWith(last) && match(template, 0, text.slice(first.length))
      if (values) return fill(template, values)
    }
    return undefined
  }

  /** For a sentence behind a label that is not the SDK's, as in “limit: This is not a value of type uint8.” */
  function lookUpLabelled(text: string) {
    const [, label, sentence] = /^([^\s“:]{1,64}: )([A-Z].*)$/.exec(text) ?? []
    const translated = sentence && lookUp(sentence)
    return translated && label + translated
  }

  function translateSentences(text: string): string {
    const pieces = splitSentences(text)
    let result = ''
    while (pieces.length > 0) {
      let [count, translated] = [1, pieces[0]]
      for (let size = 1; size <= Math.min(MOST_PIECES, pieces.length); size++) {
        const joined = pieces.slice(0, size).join('')
        const sentence = joined.trimEnd()
        const found = lookUpLabelled(sentence) ?? lookUp(sentence)
        if (found === undefined) continue
        const space = joined.slice(sentence.length)
        // Chinese punctuation brings its own space.
        ;[count, translated] = [size, found + (space === ' ' && /[。？]$/.test(found) ? '' : space)]
        break
      }
      result += translated
      pieces.splice(0, count)
    }
    return result
  }

  return (text) => {
    triesLeft = MOST_TRIES
    return text.length > LONGEST_TEXT ? text : translateSentences(text)
  }
}
