import { expose } from 'comlink'
import { createKeystore, passwordLock, unlockWithPassword } from '../sdk/account/keystore.ts'
import './errors.ts'

const passwords = { createKeystore, passwordLock, unlockWithPassword }

export type Passwords = typeof passwords

expose(passwords)
