import { expose } from 'comlink'
import { prove } from '../sdk/prover/groth16.ts'
import './errors.ts'

expose(prove)
