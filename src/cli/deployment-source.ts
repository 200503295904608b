import { readFile } from 'node:fs/promises'
import { GhostError } from '../protocol/error.ts'
import { type Deployment, loadDeployment, parseDeployment } from '../sdk/deployment.ts'

/** From a URL or a file. */
export async function readDeployment(source: string): Promise<Deployment> {
  if (/^https?:\/\//i.test(source) && URL.canParse(source)) {
    const url = new URL(source)
    return loadDeployment(url.pathname.endsWith('/') ? new URL('deployment.json', url) : url)
  }
  const content = await readFile(source).catch((cause) => {
    throw new GhostError('CONFIG_INVALID', `The deployment file ${source} cannot be read (${cause.code}).`, { cause })
  })
  return parseDeployment(content)
}
