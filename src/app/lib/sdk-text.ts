let translate = (text: string) => text

/** Text that the SDK wrote in English, in the user's language. What the catalogue lacks stays as it is. */
export const sdkText = (text: string) => translate(text)

/** English needs neither the catalogue nor the code that reads it, so both are loaded here. */
export async function loadSdkText(language: 'es' | 'zh') {
  const [{ createTranslator }, { messages }] = await Promise.all([
    import('./sdk-translator.ts'),
    language === 'es' ? import('../locales/sdk/es.po') : import('../locales/sdk/zh.po'),
  ])
  translate = createTranslator(messages)
}
