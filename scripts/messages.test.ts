import { readFileSync } from 'node:fs'
import { getCatalogs } from '@lingui/cli/api'
import { compileMessageOrThrow } from '@lingui/message-utils/compileMessage'
import { describe, expect, test } from 'vitest'
import config from '../lingui.config.ts'
import { keyMessagesIn, literalTextIn } from './lib/literal-text.ts'

/** What Lingui's command line adds to the settings. */
const DEFAULTS = {
  rootDir: '.',
  extractorParserOptions: {},
  macro: { corePackage: ['@lingui/core/macro'], jsxPackage: ['@lingui/react/macro'] },
}

const catalogues = await getCatalogs({ ...DEFAULTS, ...config })
const languages = config.locales.filter((locale) => locale !== config.sourceLocale)
const [app] = catalogues
const appSources = app.sourcePaths
  .filter((path) => /\.tsx?$/.test(path))
  .map((path) => [readFileSync(path, 'utf8'), path])

/** The English text and its translation, for each message. */
const pairsOf = async (catalogue, language) =>
  Object.entries(await catalogue.read(language)).map(([id, { message = id, translation }]) => [message, translation])

const namesIn = (tokens) =>
  [tokens]
    .flat()
    .flatMap((token) =>
      typeof token === 'string'
        ? []
        : [token[0], ...Object.values(token[2] ?? {}).flatMap((form) => (form ? namesIn(form) : []))],
    )
const placeholdersOf = (text) =>
  [...new Set([...namesIn(compileMessageOrThrow(text)), ...(text.match(/<\/?\d+\/?>/g) ?? [])])].sort().join(' ')

describe.each(catalogues.map((catalogue) => [catalogue.path.replace(/.*src/, 'src'), catalogue]))(
  '%s',
  (_, catalogue) => {
    test('holds the messages of the source, or else run `npm run messages`', async () => {
      const extracted = await catalogue.collect()
      const expected = Object.entries(extracted).map(([id, { message = id }]) => message)
      for (const language of config.locales)
        expect((await pairsOf(catalogue, language)).map(([english]) => english).sort()).toEqual(expected.sort())
    })

    test.each(languages)('translates each into %s, with the same placeholders', async (language) => {
      const isWrong = ([english, translation]) =>
        !translation || placeholdersOf(translation) !== placeholdersOf(english)
      expect((await pairsOf(catalogue, language)).filter(isWrong)).toEqual([])
    })
  },
)

const keys = new Set(appSources.flatMap(([source, path]) => (source.includes('t`') ? keyMessagesIn(source, path) : [])))

test.each(languages)('no two rows have the same name in %s, since one would replace the other', async (language) => {
  const rows = (await pairsOf(app, language)).filter(([english]) => keys.has(english))
  expect(rows.length).toBeGreaterThan(0)
  expect(rows.filter((row) => rows.some((other) => other !== row && other[1] === row[1]))).toEqual([])
})

test('no text of the app bypasses the catalogue', () => {
  expect(appSources.flatMap(([source, path]) => literalTextIn(source, path).map((text) => `${path}:${text}`))).toEqual(
    [],
  )
})

test.each([
  ['<p>Sent</p>', 1],
  ['<Field label="Amount" hint={isLong && `of all`} placeholder={a ? t`Name` : "none"} />', 3],
  ["<p>{isDone ? 'Done' : t`Wait`}</p>", 1],
  ['<Facts rows={{ Fee: fee, [t`To`]: to }} />', 1],
  ["const NAMES = { a: 'Not before a date' }", 1],
  ['<p className="row spread" title={t`Sent`}><Trans>To <b>you</b></Trans> · {kind === "in" && amount}</p>', 0],
  ['<Field placeholder="0x…" />', 0],
])('%s has %i literal texts', (source, count) => expect(literalTextIn(source, 'page.tsx')).toHaveLength(count))
