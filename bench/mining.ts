import { execFileSync } from 'node:child_process'
import { getCreate2Address, type Hex, hexToBytes, numberToHex } from 'viem'
import { foundryBinary } from '../src/devnet/foundry.ts'
import { parsePattern } from '../src/sdk/miner/pattern.ts'
import { inBrowser } from './browser.ts'

const PREFIX = 'c0ffee'
const SECONDS = 3

/** Counting from zero, cast needs some nine million salts for this job. */
const job = {
  factory: numberToHex(1, { size: 20 }),
  deployer: numberToHex(2, { size: 20 }),
  initCodeHash: numberToHex(2, { size: 32 }),
  pattern: parsePattern({ prefix: PREFIX, suffix: '', leadingZeros: 0, matchCase: false }),
}

function check(salt: Hex) {
  const address = getCreate2Address({ from: job.factory, salt, bytecodeHash: job.initCodeHash })
  if (!address.toLowerCase().startsWith(`0x${PREFIX}`)) throw new Error(`The salt ${salt} does not fit.`)
}

/** Its salt ends in a little-endian count of its attempts. The time is the one it gives, without its start. */
function castRate(): number {
  const input = ['-d', job.factory, '--caller', job.deployer, '--init-code-hash', job.initCodeHash, '-s', PREFIX]
  const output = execFileSync(foundryBinary('cast'), ['create2', '-j', '1', '--no-random', ...input], {
    encoding: 'utf8',
    stdio: 'pipe',
  })
  const [, time, unit, salt] = /in ([\d.]+)(m?s)[\s\S]*Salt: (0x\w{64})/.exec(output) ?? []
  check(salt as Hex)
  const attempts = new DataView(hexToBytes(salt as Hex).buffer).getBigUint64(24, true)
  return Number(attempts) / (Number(time) / (unit === 'ms' ? 1000 : 1))
}

export const measureMining = (url: string, runs: number) =>
  inBrowser(async (page) => {
    await page.goto(url)
    async function ourRate(workers: number) {
      const { found, rate } = await page.evaluate((input) => window.bench.mine(...input), [
        job,
        workers,
        SECONDS,
      ] as const)
      for (const { salt } of found) check(salt)
      return rate
    }
    const rows = []
    for (let run = 0; run < runs; run++) {
      const [cast, one, two] = [castRate(), await ourRate(1), await ourRate(2)]
      rows.push({
        minerVsCast: one / cast,
        minerScaling: two / one,
        minerMillionsPerSecond: one / 1e6,
        castMillionsPerSecond: cast / 1e6,
      })
    }
    return rows
  })
