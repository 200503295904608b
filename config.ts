// The only place that the app takes settings from. They come from the deployment.json beside the page, so one build
// serves any deployment.
import { type Deployment, loadDeployment, type TokenConfig } from './src/sdk/client/internal/network.ts'

export * as abis from './src/sdk/generated/abis.ts'

const deployed = await loadDeployment(new URL('deployment.json', document.baseURI))

export const { chainConfig, contractAddresses, relayerConfig, bridgeConfig, walletConnectConfig } = deployed

export const tokenConfigs: Record<string, TokenConfig> = {
  ...deployed.tokenConfigs,
  // To list another token, paste the entry from its page here.
}

export const deployment: Deployment = { ...deployed, tokenConfigs }

/** The folder with spend.zkey and spend.wasm. */
export const provingFilesUrl = new URL('zk/', document.baseURI)
