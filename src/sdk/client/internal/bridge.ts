// Not exported by the package. Routes, messages and transfers from a wallet over the bridge.

export {
  planTransfer,
  type SendOptions,
  sendTransfer,
  type Transfer,
  transferStatus,
} from '../../actions/wallet-bridge.ts'
export { deployMirror, nextRouteStep, openRoute } from '../../contracts/bridge/issuer-route.ts'
export { blockBefore, type MessageStage, messageStage } from '../../contracts/bridge/messages.ts'
export { checkAmongOthers, type Direction, endsOf, listRoutes, type WarpRoute } from '../../contracts/bridge/routes.ts'
export { type Bridge, onSide, openBridge, type Side } from '../../contracts/bridge/sides.ts'
