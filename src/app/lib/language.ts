import { setTimeLocale } from '../../sdk/client/internal/basics.ts'
import { catalogue } from './messages.tsx'
import { loadSdkText } from './sdk-text.ts'
import { createStored } from './stored.ts'

export const LANGUAGES = { en: 'English', es: 'Español', zh: '中文' }
export type Language = keyof typeof LANGUAGES

const chosen = createStored('localStorage', 'language-v1', { language: '' })

const isLanguage = (code: string | undefined): code is Language => Object.hasOwn(LANGUAGES, code ?? '')

function isWellFormed(tag: string) {
  try {
    return Intl.getCanonicalLocales(tag).length > 0
  } catch {
    // Some browsers report a malformed tag, such as en-US@posix.
    return false
  }
}

/** The browser's locales, the preferred one first. */
export const browserLocales = (globalThis.navigator?.languages ?? []).filter(isWellFormed)

const languageOf = (tag: string) => tag.split('-')[0]

export const language: Language = [chosen.get().language, ...browserLocales.map(languageOf)].find(isLanguage) ?? 'en'

/** For numbers and dates: the browser's own locale, unless the user has chosen another language here. */
export const locale =
  (chosen.get().language ? browserLocales.find((tag) => languageOf(tag) === language) : browserLocales[0]) ?? language

/** Call it before any module that holds text is imported. */
export async function loadLanguage() {
  document.documentElement.lang = language
  setTimeLocale(locale)
  if (language === 'en') return
  const [{ messages }] = await Promise.all([
    language === 'es' ? import('../locales/es.po') : import('../locales/zh.po'),
    loadSdkText(language),
  ])
  catalogue.loadAndActivate({ locale: language, messages })
}

/** Modules read their text once, so the page loads again. */
export function chooseLanguage(next: Language) {
  chosen.update({ language: next })
  location.reload()
}
