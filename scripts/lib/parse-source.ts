import { type ParseResult, parseSync } from '@babel/core'

/** The syntax tree of a TypeScript file. */
export const parseSource = (source: string, filename: string) =>
  parseSync(source, {
    filename,
    babelrc: false,
    configFile: false,
    parserOpts: { plugins: filename.endsWith('x') ? ['typescript', 'jsx'] : ['typescript'] },
  }) as ParseResult
