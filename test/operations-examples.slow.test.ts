// The files in examples/operations, with the programs that they are for. No systemd runs here, so its sandbox is only read.
import { execFileSync, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { chmodSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { request } from 'node:https'
import { text } from 'node:stream/consumers'
import { parseEnv } from 'node:util'
import { generatePrivateKey } from 'viem/accounts'
import { expect, test } from 'vitest'
import { findProgram } from '../scripts/lib/programs.mjs'
import { MAX_ICON_BYTES } from '../src/sdk/service/registry.ts'
import { spawnService } from './support/relayer.ts'
import { startServer } from './support/servers.ts'
import { createWorld, tempFolder } from './support/world.ts'

const EXAMPLES = 'examples/operations'
const { url, usdc, deployment } = await createWorld()
const folder = tempFolder()
const example = (name) => readFileSync(`${EXAMPLES}/${name}`, 'utf8')

function run(program, ...args) {
  const { status, stdout, stderr } = spawnSync(findProgram(program), args, { encoding: 'utf8' })
  return { status, output: stdout + stderr }
}

test.each(['relayer', 'registry'])(
  'systemd takes the %s’s unit without a warning, and rates it as confined',
  (name) => {
    const unit = `${EXAMPLES}/ghostlight-${name}.service`
    expect(run('systemd-analyze', 'verify', '--recursive-errors=no', unit)).toEqual({ status: 0, output: '' })
    expect(run('systemd-analyze', 'security', '--offline=true', '--threshold=20', unit)).toMatchObject({ status: 0 })
  },
)

test('Prometheus takes the settings, and each alert fires for its fault alone', () => {
  expect(run('promtool', 'check', 'config', `${EXAMPLES}/prometheus.yml`)).toMatchObject({ status: 0 })
  const { status, output } = run('promtool', 'test', 'rules', 'test/fixtures/alerts.test.yml')
  expect(status, output).toBe(0)
})

/** Runs a unit's command with its example settings, filled in as an operator would. */
function startUnit(name, filledIn) {
  const [, command] = /^ExecStart=.* \S+\/ghostlight\/bin\/ghostlight\.mjs (\w+)$/m.exec(
    example(`ghostlight-${name}.service`),
  )
  return spawnService(command, { ...parseEnv(example(`${name}.env`)), PORT: '0', ...filledIn })
}

async function startNginx(ports) {
  const certificate = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=ghost.example -addext subjectAltName=DNS:ghost.example,DNS:*.ghost.example -keyout privkey.pem -out fullchain.pem`
  execFileSync('openssl', certificate.split(' '), { cwd: folder, stdio: 'ignore' })
  // Under root, its workers run as another user.
  chmodSync(folder, 0o755)
  for (const name of ['site', 'logs']) mkdirSync(`${folder}/${name}`)
  writeFileSync(`${folder}/site/deployment.json`, JSON.stringify(deployment))
  const port = await startServer('nginx', (free) => {
    const servers = example('nginx.conf')
      .replace(/(?<=127\.0\.0\.1:)\d+/g, (given) => ports[given])
      .replace(/listen .*443/g, `listen 127.0.0.1:${free}`)
      .replace(/\/etc\/ghostlight\/tls|\/srv\/ghostlight/g, folder)
    const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path ${name};`)
    // With both logs on, as Debian has them.
    const settings = `daemon off; pid nginx.pid; error_log logs/error.log; events {}
      http { access_log logs/access.log; ${temporary.join(' ')}\n${servers} }`
    writeFileSync(`${folder}/nginx.conf`, settings)
    return ['-p', folder, '-e', 'stderr', '-c', 'nginx.conf']
  })
  const ca = readFileSync(`${folder}/fullchain.pem`)
  return async (name, path, { body, headers, from = '127.0.0.2' } = {}) => {
    const target = { host: '127.0.0.1', port, path, ca, localAddress: from, agent: false }
    const sent = request({ ...target, method: body ? 'POST' : 'GET', headers: { Host: name, ...headers } }).end(body)
    const [response] = await once(sent, 'response')
    return { status: response.statusCode, headers: response.headers, body: await text(response) }
  }
}

test('behind nginx, each visitor has a limit of their own, the metrics are hidden, and no address is logged', async () => {
  const units = [
    startUnit('relayer', { DEPLOYMENT: url, RELAYER_PRIVATE_KEY: generatePrivateKey(), DATA_DIR: `${folder}/relayer` }),
    startUnit('registry', {
      RPC_URL: `${url}/rpc`,
      ADMIN_API_KEY: 'secret',
      DATA_FILE: `${folder}/tokens.json`,
      ICONS_DIR: `${folder}/icons`,
    }),
  ]
  const [relayer, registry] = await Promise.all(units.map(({ ready }) => ready))
  const call = await startNginx({ 3001: new URL(relayer.url).port, 3009: new URL(registry.url).port })

  const settings = await call('ghost.example', '/deployment.json')
  expect([settings.status, settings.headers['content-security-policy']]).toEqual([200, "frame-ancestors 'none'"])
  expect((await call('ghost.example', '/missing')).status).toBe(404)

  for (const name of ['relayer.ghost.example', 'registry.ghost.example']) {
    const remaining = async (options) => (await call(name, '/openapi.json', options)).headers['x-ratelimit-remaining']
    const claimed = { from: '127.0.0.3', headers: { 'X-Forwarded-For': '127.0.0.2' } }
    expect([await remaining(), await remaining(claimed)]).toEqual(['99', '99'])
  }
  for (const path of ['/metrics', '/%6detrics', '/api/../metrics'])
    expect((await call('relayer.ghost.example', path)).status).toBe(404)

  const png = readFileSync('docs/home.png')
  const body = JSON.stringify({ address: usdc, icon: Buffer.concat([png], MAX_ICON_BYTES).toString('base64') })
  const added = await call('registry.ghost.example', '/tokens', { body, headers: { Authorization: 'Bearer secret' } })
  const { tokens } = JSON.parse((await call('registry.ghost.example', '/tokenlist.json')).body)
  const logoURI = `https://registry.ghost.example${JSON.parse(added.body).icon}`
  expect(tokens).toMatchObject([{ chainId: deployment.chainConfig.chainId, address: usdc, logoURI }])

  // The alerts ask only for what a relayer reports. This one has no coin.
  const metrics = await relayer.get('/metrics')
  for (const [name] of example('alerts.yml').matchAll(/ghostlight_relayer_\w+/g))
    expect(metrics).toMatch(new RegExp(`^${name}[{ ]`, 'm'))
  expect(metrics).toContain('ghostlight_relayer_problem{problem="LOW_BALANCE"} 1')

  // SIGTERM is how systemd stops a service.
  for (const { kill } of units) expect(await kill('SIGTERM')).toEqual([0, null])
  expect((await call('relayer.ghost.example', '/api/health')).status).toBe(502)
  const logs = readdirSync(`${folder}/logs`).map((name) => readFileSync(`${folder}/logs/${name}`, 'utf8'))
  expect(logs).toEqual(Array(2).fill(expect.not.stringContaining('127.0.0.2')))
})
