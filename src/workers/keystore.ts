import { stretchPassword } from '../sdk/account/keystore.ts'
import { serve } from './serve.ts'

serve(stretchPassword)
