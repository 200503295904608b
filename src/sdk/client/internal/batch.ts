// Not exported by the package. Batches on a session. This brings the CSV parser, which saved-batch.ts does not.

export { MAX_ROWS } from '../../actions/batch/table.ts'
export { decodeText } from '../../core/text.ts'
export { planPublicBatch, readPublicBatch } from '../batch.ts'
