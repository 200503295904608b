import { t } from '@lingui/core/macro'
import { chooseLanguage, LANGUAGES, type Language, language } from '../lib/language.ts'
import { Select } from './form.tsx'

export const LanguageChoice = () => (
  <div className="stack tight language">
    <Select
      label={t`Language`}
      value={language}
      onChange={(next) => chooseLanguage(next as Language)}
      options={Object.entries(LANGUAGES)}
    />
    {language !== 'en' && (
      <p className="hint">{t`This translation was made by a language model. If in doubt, check the English.`}</p>
    )}
  </div>
)
