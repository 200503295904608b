import { searchSalts } from '../sdk/miner/search.ts'
import { serve } from './serve.ts'

serve(searchSalts)
