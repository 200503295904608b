// A Lingui extractor for the SDK, which writes plain English and has no macros. It finds text by its shape.

import { readFileSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { type NodePath, traverse } from '@babel/core'
import type { extractor } from '@lingui/cli/api'
import { splitSentences } from '../../src/app/lib/sentences.ts'
import { parseSource } from './parse-source.ts'

/** The files that the app imports, directly, through others, or as a worker. */
function filesReachedByApp(): Set<string> {
  const files = new Set([resolve('src/app/main.tsx')])
  for (const file of files) {
    const source = readFileSync(file, 'utf8').replace(/^(import|export) type [^']*'[^']*'/gm, '')
    for (const [, path = ''] of source.matchAll(/(?:from |import\(|new URL\()'(\.[^']*\.tsx?)'/g))
      if (!path.includes('generated/')) files.add(resolve(dirname(file), path))
  }
  return files
}

/** A placeholder is named after the variable or property that fills it, or else after the function. */
function nameOf(path: NodePath): string {
  if (path.isIdentifier()) return path.node.name
  if (path.isMemberExpression() || path.isOptionalMemberExpression()) {
    const [object, property] = [nameOf(path.get('object') as NodePath), nameOf(path.get('property') as NodePath)]
    // A bare `name` is one of the SDK's nouns, and a chain's or a token's is not.
    return path.node.computed ? object : property === 'name' ? `${object}Name` : property
  }
  if (path.isCallExpression()) {
    const callee = path.get('callee')
    return callee.isMemberExpression() ? nameOf(callee.get('object')) : nameOf(path.get('arguments')[0] ?? callee)
  }
  return path.isBinaryExpression() || path.isLogicalExpression() ? nameOf(path.get('left') as NodePath) : 'value'
}

/** Every text that an expression can give. A choice between literals is spelled out, so that sentences stay whole. */
function variantsOf(path: NodePath): string[] | undefined {
  if (path.isStringLiteral()) return [path.node.value]
  if (path.isTemplateLiteral()) {
    const [first, ...rest] = path.node.quasis.map(({ value }) => value.cooked ?? '')
    return path
      .get('expressions')
      .reduce(
        (texts, part, at) => texts.flatMap((text) => orPlaceholder(part).map((variant) => text + variant + rest[at])),
        [first ?? ''],
      )
  }
  if (path.isConditionalExpression()) {
    const branches = [path.get('consequent'), path.get('alternate')]
    return branches.some(variantsOf) ? branches.flatMap(orPlaceholder) : undefined
  }
  if (path.isLogicalExpression() && path.node.operator !== '&&')
    return variantsOf(path.get('right'))?.concat(orPlaceholder(path.get('left')))
  if (path.isMemberExpression() && path.get('object').isObjectExpression())
    return (path.get('object.properties') as NodePath[]).flatMap((one) => orPlaceholder(one.get('value') as NodePath))
  const binding = path.isIdentifier() ? path.scope.getBinding(path.node.name) : undefined
  if (!binding?.constant || !binding.path.isVariableDeclarator() || !binding.path.get('id').isIdentifier())
    return undefined
  const variants = variantsOf(binding.path.get('init') as NodePath)
  if (variants) spelledOut.add(binding.path.node)
  return variants
}

/** Constants whose text is part of another's. */
const spelledOut = new WeakSet<object>()

const orPlaceholder = (path: NodePath) => variantsOf(path) ?? [`{${nameOf(path)}}`]

/** Gives a second placeholder of the same name a number. */
function numbered(text: string) {
  const seen = new Map<string, number>()
  return text.replace(/\{(\w+)\}/g, (_, name: string) => {
    const count = (seen.get(name) ?? 0) + 1
    seen.set(name, count)
    return count > 1 ? `{${name}${count}}` : `{${name}}`
  })
}

/** Text that its shape does not give away. */
const WORDS = new Set([
  ...['Admission', 'Claim', 'Commit', 'Gift', 'Grant', 'Issue', 'Merge', 'Payment', 'Reveal', 'Fair', 'Strong', 'Weak'],
  ...['disclosure', 'miner', 'name', 'prefix', 'prover', 'read', 'recipient', 'relayer', 'suffix', 'symbol'],
  ...['validator', 'witness', 'written', 'Its URI', 'This file'],
])
/** Solidity types, headers and signed text, which have the shape of a phrase. */
const CODE =
  /\b(u?int\d+|bytes\d+)\b|^(address|string|bytes)[,[]|^(function|event|error|struct|Bearer|Ghostlight pass) |=/

const lettersOf = (text: string) => text.replace(/\{\w+\}/g, '')
const isSentence = (text: string) => /[A-Za-z]{2}.*[.?]$/.test(lettersOf(text)) && !/^\S*\//.test(text)
/** Part of a sentence: words in lower case, or words that lead up to a placeholder. */
const isPhrase = (text: string) =>
  /^([a-z{].* .|[A-Z].* \{\w+\}$)/.test(text) && /[a-z]{2}/.test(lettersOf(text)) && !CODE.test(text)

/** A template may start with another message or a label, which the app translates on its own. */
const withoutLead = (text: string) => text.replace(/^\{\w+\}:? (?=[A-Z])|^(\{\w+\} )+(?=\{\w+\} \{)/, '')

/** A plain `Error` is a bug. Users see only that something went wrong, and its English text under Details. */
const isForDevelopers = (path: NodePath) =>
  !!path.findParent((parent) => parent.isNewExpression() && /^(Type|Range)?Error$/.test(nameOf(parent.get('callee'))))

function sentencesIn(source: string, filename: string): string[] {
  const found: { owner: object | undefined; text: string }[] = []
  traverse(parseSource(source, filename), {
    'StringLiteral|TemplateLiteral'(path: NodePath) {
      if (isForDevelopers(path) || path.findParent((parent) => parent.isTSType() || parent.isImportDeclaration()))
        return
      const owner = path.findParent((parent) => parent.isVariableDeclarator())?.node
      for (const text of variantsOf(path) ?? []) found.push({ owner, text })
      path.skip()
    },
  })
  return found.flatMap(({ owner, text }) =>
    splitSentences(text.trim())
      .map((sentence) => numbered(withoutLead(sentence.trim())))
      .filter((part) => WORDS.has(part) || isSentence(part) || isPhrase(part))
      .filter((part) => /^[A-Z]/.test(part) || !(owner && spelledOut.has(owner))),
  )
}

/** Their text is for other programs or the command line, or is compared with what users type. */
const NOT_SHOWN = /[\\/](columns|lookalike|reminder|titles)\.ts$/

let reached: Set<string> | undefined

export const sdkExtractor: typeof extractor = {
  match: (filename) => !/src[\\/]app[\\/]/.test(filename),
  extract(filename, source, onMessage) {
    reached ??= filesReachedByApp()
    if (!reached.has(resolve(filename)) || NOT_SHOWN.test(filename)) return
    for (const id of sentencesIn(source, filename)) onMessage({ id, message: id, origin: [filename, 1] })
  },
}
