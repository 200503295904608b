// Writes the circuit's constraint system to the file given.
import { renameSync, rmSync } from 'node:fs'
import { compileCircuit } from './lib/circom.ts'

const target = process.argv[2] as string
const scratch = `${target}.parts`
renameSync(compileCircuit(scratch).r1cs, target)
rmSync(scratch, { recursive: true })
