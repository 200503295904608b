// Not exported by the package. The routes and messages of the bridge.

export { bridgeStage, largestBridgeAmount } from '../../actions/wallet-bridge.ts'
export { collateralsOn, readCollateralSymbols } from '../../contracts/assets.ts'
export { GAS_CHOICES, gasWarnings, type RouteGas, returnGasWarnings } from '../../contracts/bridge/delivery-gas.ts'
export { chooseRouteGas, deployMirror, nextRouteStep, openRoute } from '../../contracts/bridge/issuer-route.ts'
export { type MessageStage, readWindow, stageIn, windowFor } from '../../contracts/bridge/messages.ts'
export { checkAmongOthers, type Direction, endsOf, listRoutes, type WarpRoute } from '../../contracts/bridge/routes.ts'
export { type Bridge, onSide, openBridge, type Side } from '../../contracts/bridge/sides.ts'
