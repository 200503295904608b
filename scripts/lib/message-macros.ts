import { transformAsync } from '@babel/core'
import macros from '@lingui/babel-plugin-lingui-macro'
import type { Plugin } from 'vite'

/** Expands Lingui's macros. The English text stays in the code, so each page brings its own and English needs no catalogue. */
export const messageMacros: Plugin = {
  name: 'message-macros',
  enforce: 'pre',
  transform: {
    filter: { id: /src[\\/]app[\\/].*\.tsx?$/, code: /@lingui\/\w+\/macro/ },
    async handler(source, filename) {
      const result = await transformAsync(source, {
        filename,
        babelrc: false,
        configFile: false,
        sourceMaps: true,
        parserOpts: { plugins: filename.endsWith('x') ? ['typescript', 'jsx'] : ['typescript'] },
        plugins: [[macros, { stripMessageField: false }]],
      })
      return { code: result?.code ?? source, map: result?.map }
    },
  },
}
