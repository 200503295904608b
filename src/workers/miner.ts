import { expose } from 'comlink'
import { searchSalts } from '../sdk/miner/search.ts'
import './errors.ts'

expose(searchSalts)
