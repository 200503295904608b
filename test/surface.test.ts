// What programs may rely on. `npx vitest run surface -u` rewrites the list: a line may come, and none may go.
import { readdirSync, readFileSync } from 'node:fs'
import { format } from 'ox/AbiItem'
import ts from 'typescript'
import { expect, test } from 'vitest'
import { allCommands } from '../src/cli/program.ts'
import * as sdk from '../src/index.ts'
import * as hooks from '../src/react.ts'
import * as abis from '../src/sdk/generated/abis.ts'
import { createWorld } from './support/world.ts'

const { url, deployment } = await createWorld({})
const source = (path) => readFileSync(path, 'utf8')
const matches = (path, pattern) => [...source(path).matchAll(pattern)].map(([, name]) => name)

async function routesOf(service, base) {
  const { paths } = await (await fetch(`${base}/openapi.json`)).json()
  return Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).flatMap(([method, { parameters = [] }]) =>
      ['', ...parameters.map(({ name }) => ` ${name}`)].map(
        (parameter) => `${service} ${method.toUpperCase()} ${path}${parameter}`,
      ),
    ),
  )
}

const pathOf = (command) => (command.parent ? `${pathOf(command.parent)} ${command.name()}` : 'command')

const filesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true }).flatMap((name) => (pattern.test(name) ? `${folder}/${name}` : []))

const typeFiles = filesIn('src/sdk/client', /^([\w-]+-)?types\.ts$/)

/** An object's members, and those of each namespace in it. */
const membersOf = (object) =>
  Object.entries(object).flatMap(([name, value]) => {
    const isNamespace = typeof value === 'object' && Object.values(value).every((one) => typeof one === 'function')
    return [name, ...(isNamespace ? Object.keys(value).map((member) => `${name}.${member}`) : [])]
  })

test('exports, commands, routes and ABIs are as listed', async () => {
  const ghostlight = await sdk.createGhostlight({ deployment: url, storage: sdk.memoryStore() })
  const names = {
    entry: Object.keys(JSON.parse(source('package.json')).exports),
    ghostlight: Object.keys(sdk),
    'ghostlight type': typeFiles.flatMap((path) => matches(path, /^export (?:interface|type) (?:\{ )?(\w+)/gm)),
    'ghostlight/react': Object.keys(hooks),
    Ghostlight: membersOf(ghostlight),
    PrivateAccount: membersOf(await ghostlight.openAccount(sdk.generatePhrase())),
    error: matches('src/protocol/error.ts', /\| '(\w+)'/g),
    ...Object.fromEntries(Object.entries(abis).map(([name, abi]) => [`abi ${name}`, abi.map(format)])),
  }
  const lines = [
    ...Object.entries(names).flatMap(([group, members]) => members.map((member) => `${group} ${member}`)),
    ...allCommands().flatMap((command) =>
      [command.usage(), ...command.options.map(({ flags }) => flags)].map((part) => `${pathOf(command)} ${part}`),
    ),
    ...(await routesOf('relayer', deployment.relayerConfig.baseUrl)),
    ...(await routesOf('registry', deployment.relayerConfig.registryUrl)),
  ]
  await expect(`${lines.toSorted().join('\n')}\n`).toMatchFileSnapshot('fixtures/surface.txt')
})

test('the docs name every error code', () => {
  expect(
    matches('src/protocol/error.ts', /\| '(\w+)'/g).filter((code) => !source('docs/errors.md').includes(`\`${code}\``)),
  ).toEqual([])
})

test('the docs name every command and every flag', () => {
  const manual = filesIn('docs', /\.md$/).map(source).join('\n')
  const leaves = allCommands().filter(({ commands }) => commands.length === 0)
  const flags = leaves.flatMap(({ options }) => options.map(({ long }) => long))
  expect(
    [...leaves.map((command) => pathOf(command).slice('command '.length)), ...flags].filter(
      (name) => !manual.includes(name),
    ),
  ).toEqual([])
})

test('every public call has an example', () => {
  const interfaces = typeFiles
    .flatMap((path) => [...ts.createSourceFile(path, source(path), ts.ScriptTarget.Latest, true).statements])
    .filter(ts.isInterfaceDeclaration)
  // An optional method is a callback that the caller gives.
  const calls = interfaces.flatMap(({ members }) =>
    members.filter((one) => ts.isMethodSignature(one) && !one.questionToken),
  )
  const hasExample = (call) => ts.getJSDocTags(call).some(({ tagName }) => tagName.text === 'example')
  expect(calls.length).toBeGreaterThan(50)
  expect(
    calls.filter((call) => !hasExample(call)).map(({ parent, name }) => `${parent.name.text}.${name.text}`),
  ).toEqual([])
})
