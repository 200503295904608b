// Writes a circuit's constraint system. Takes the file to write, and the circuit's name.
import { renameSync, rmSync } from 'node:fs'
import type { Circuit } from '../src/protocol/circuits.ts'
import { compileCircuit } from './lib/circom.ts'

const [target, circuit] = process.argv.slice(2) as [string, Circuit]
const scratch = `${target}.parts`
renameSync(compileCircuit(scratch, circuit).r1cs, target)
rmSync(scratch, { recursive: true })
