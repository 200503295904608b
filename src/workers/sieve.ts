import { expose } from 'comlink'
import { type Sieve, sieveHere } from '../sdk/sync/scan.ts'
import { collectEvery } from './collect.ts'

const collect = collectEvery(1)
const sieve: Sieve = (keys, notes) => sieveHere(keys, notes).finally(collect)

expose(sieve)
