import { dictionary } from '@zxcvbn-ts/language-common'
import { MIN_PASSWORD_LENGTH } from '../../src/sdk/account/keystore.ts'

const COUNT = 5000

/** The most common passwords that are long enough to pass otherwise. */
export function passwordFiles(): Record<string, string> {
  const common = dictionary['passwords-common'].filter(({ length }) => length >= MIN_PASSWORD_LENGTH).slice(0, COUNT)
  return {
    'src/sdk/generated/common-passwords.ts': `// From @zxcvbn-ts/language-common (MIT), whose list derives from Mark Burnett's ten million passwords, which he
// released to the public domain.
export const COMMON_PASSWORDS: string = ${JSON.stringify(common.join(' '))}\n`,
  }
}
