import { plural, t } from '@lingui/core/macro'
import { Trans } from '@lingui/react/macro'
import { renderToStaticMarkup } from 'react-dom/server'
import { expect, test } from 'vitest'

const NAMES = ['<0>x</0>', '</0><1/>', '{a}', '{name}', "'{'#", '\\u0041', '\\x41\\\\n', '$&', '<script>']

test.each(NAMES)('the value %s stays text', (name) => {
  const count = 2
  expect(t`Send ${name} now`).toBe(`Send ${name} now`)
  expect(plural(count, { one: `# ${name}`, other: `# of ${name}` })).toBe(`2 of ${name}`)
  expect(
    renderToStaticMarkup(
      <Trans>
        Send <b>{name}</b> as {name}
      </Trans>,
    ),
  ).toBe(
    renderToStaticMarkup(
      <>
        Send <b>{name}</b> as {name}
      </>,
    ),
  )
})
