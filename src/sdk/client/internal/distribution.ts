// Not exported by the package. It brings the CSV parser, so load it only where a list is read.

export { readTable } from '../../actions/batch/table.ts'
export { type DistributionRow, MAX_DISTRIBUTION_ROWS, planDistribution } from '../../actions/distribution.ts'
export { decodeText } from '../../core/text.ts'
