// Deploying takes seconds, so a run does it once, and each test starts from a copy of the saved devnet.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { startDevnet } from '../../src/devnet/devnet.ts'

function editDeployment(folder, edit) {
  const file = join(folder, 'deployment.json')
  const deployment = JSON.parse(readFileSync(file, 'utf8'))
  edit(deployment)
  writeFileSync(file, JSON.stringify(deployment))
}

export default async function setUp() {
  const data = mkdtempSync(join(tmpdir(), 'ghostlight-template-'))
  await (await startDevnet({ port: 0, data, site: 'public', services: {} })).stop()
  // Otherwise every copy would try the same ports first.
  editDeployment(data, (deployment) => delete deployment.relayerConfig)
  process.env.GHOSTLIGHT_TEST_TEMPLATE = data
  return () => rmSync(data, { recursive: true })
}

export function copyTemplate(folder, { oneNote = false, services = true } = {}) {
  const template = process.env.GHOSTLIGHT_TEST_TEMPLATE
  if (!template) throw new Error('Unit tests have no devnet. Move a test that needs a chain to test/.')
  // The relayer's database is a thousand files.
  cpSync(template, folder, { recursive: true, filter: (path) => services || path !== join(template, 'relayer') })
  if (oneNote) editDeployment(folder, ({ contractAddresses }) => delete contractAddresses.SPEND_MANY_VERIFIER_ADDRESS)
  return folder
}
