// Not exported by the package. The batch that a browser has under way.

export { isBatchRow, type SavedList, type SavedProgress, savedBatch } from '../../actions/batch/saved.ts'
