// What the CLI needs beyond the public calls. The package does not export this, so none of it is promised.
export { encodePrivateAddress, encodeViewingKey } from '../../../protocol/address.ts'
export { withDetails } from '../../../protocol/error.ts'
export type { ViewKeys } from '../../../protocol/keys.ts'
export { activityCsv } from '../../account/csv.ts'
export {
  checkHasPassword,
  checkNewPassword,
  createKeystore,
  encodeKeystore,
  parseKeystore,
  unlockWithPassword,
} from '../../account/keystore.ts'
export { PRIVACY_RATINGS } from '../../account/privacy-report.ts'
export { isReadingSteadily } from '../../account/steady-reads.ts'
export { columnName } from '../../actions/batch/columns.ts'
export type { ChainLink } from '../../chain/connection.ts'
export { checkGasChoice, DELIVERY_GAS } from '../../contracts/bridge/delivery-gas.ts'
export { type Direction, endsOf, listRoutes } from '../../contracts/bridge/routes.ts'
export { openBridge } from '../../contracts/bridge/sides.ts'
export { parseItemId } from '../../contracts/items.ts'
export { checkIssuer } from '../../contracts/tokens.ts'
export { parseAddress } from '../../core/address.ts'
export { causesOf, errorDetails, normalizeError } from '../../core/errors.ts'
export { isSecureUrl } from '../../core/fetch.ts'
export { decodeText, parseName, tidy } from '../../core/text.ts'
export { DAY, formatPeriod, formatTime, parseLocalTime } from '../../core/time.ts'
export { parseDecimals, parseSupply, parseTokenSymbol } from '../../core/token-details.ts'
export { openSession } from '../../operations/session.ts'
export { writeAtomically } from '../../storage/files.ts'
export { storageId } from '../../storage/sealed.ts'
export { accountOf, keysFrom } from '../account.ts'
export { chooseRemote, chooseRoute } from '../bridge-routes.ts'
export { findDeployment, openContext, withSyncedView } from '../context.ts'
export { ghostlightOf } from '../ghostlight.ts'
export { planLaunch } from '../issuing.ts'
export { wrapperNamed } from '../wrap.ts'
