// What Lingui's macros call. Lingui decodes escapes and tags after it has filled in a message's values, so these
// wrappers keep a value such as a token's name as plain text.

import { type MessageDescriptor, type MessageOptions, setupI18n } from '@lingui/core'
import { compileMessage } from '@lingui/message-utils/compileMessage'
import type { TransProps } from '@lingui/react'
import { TransNoContext } from '@lingui/react/server'
import { createElement, Fragment } from 'react'

type Values = Record<string, unknown> | undefined

export const catalogue = setupI18n({ locale: 'en', messages: { en: {} } })
catalogue.setMessagesCompiler(compileMessage)

const mapTexts = (values: Values, change: (text: string) => unknown) =>
  values &&
  Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, typeof value === 'string' ? change(value) : value]),
  )

export const i18n = {
  _: ({ id, values, message }: MessageDescriptor & MessageOptions) =>
    catalogue._(
      id,
      mapTexts(values, (text) => text.replaceAll('\\', '\\u005c')),
      { message },
    ),
}

export const Trans = ({ values, ...props }: TransProps) => (
  <TransNoContext
    {...props}
    values={mapTexts(values, (text) => createElement(Fragment, null, text))}
    lingui={{ i18n: catalogue }}
  />
)
