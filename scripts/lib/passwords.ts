import { dictionary } from '@zxcvbn-ts/language-common'
import { MIN_PASSWORD_LENGTH } from '../../src/sdk/account/keystore.ts'

const COUNT = 3000

/** The most common passwords, and the most common of those that are long enough to pass otherwise. */
export function passwordFiles(): Record<string, string> {
  const all = dictionary['passwords-common']
  const long = all.filter(({ length }) => length >= MIN_PASSWORD_LENGTH)
  const common = [...new Set([...all.slice(0, COUNT), ...long.slice(0, COUNT)])]
  return {
    'src/sdk/generated/common-passwords.ts': `// From @zxcvbn-ts/language-common (MIT), whose list derives from Mark Burnett's ten million passwords, which he
// released to the public domain.
export const COMMON_PASSWORDS: string = ${JSON.stringify(common.join(' '))}\n`,
  }
}
