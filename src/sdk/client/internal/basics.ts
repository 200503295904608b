// Not exported by the package. Errors, text, amounts, time and JSON. The page loads this before it has checked the
// browser, so it stays small.

export { type Bytes, randomBytes } from '../../../protocol/bytes.ts'
export { GhostError } from '../../../protocol/error.ts'
export { parseAddress } from '../../core/address.ts'
export { type AmountOptions, parseAmount, withClearPoint } from '../../core/amount.ts'
export { cancellable, onceSuccessful, sleep } from '../../core/async.ts'
export { errorDetails, normalizeError } from '../../core/errors.ts'
export { MAX_FILE_BYTES, MAX_TITLE_LENGTH, parseList, parseName, tidy, tooLarge } from '../../core/text.ts'
export {
  DAY,
  formatPeriod,
  formatTime,
  formatWait,
  LAST_DATE,
  parseLocalTime,
  setTimeLocale,
  YEAR,
} from '../../core/time.ts'
export { parse, stringify } from '../../storage/json.ts'
