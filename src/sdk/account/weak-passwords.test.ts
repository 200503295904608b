import { expect, test } from 'vitest'
import { checkNotCommon } from './weak-passwords.ts'

test.each([
  'password',
  'PassWord',
  'Password123!',
  '12345678',
  'iloveyou',
  'qwertyuiop',
  'aaaaaaaaaa',
  'abcdefghi',
  'Ghostlight1',
  'qwerty2024',
  'abc123!!',
  'Dragon2024!',
  'Summer2024',
  'ｐａｓｓｗｏｒｄ',
])('refuses %s', (password) => expect(() => checkNotCommon(password)).toThrow('most common passwords'))

test.each(['correct horse', 'café au lait', 'password of my own making', '我的秘密不告诉任何人', 'x7!Tq#v9'])(
  'takes %s',
  (password) => expect(checkNotCommon(password)).toBeUndefined(),
)
