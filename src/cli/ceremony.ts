import type { Part, Transcript } from '../operator/transcript.ts'
import { command, type Flags, group, wholeUpTo } from './command.ts'
import { askHidden, canAsk, print, showStatus, table, tell } from './terminal.ts'

const load = () => import('../operator/ceremony.ts')

const step = (name: string, description: string, example: string) =>
  command(name, description, `ceremony ${name} ceremony ${example}`).argument('<folder>', 'the ceremony’s folder')

const PTAU = [
  '--ptau <file>',
  'powers of tau for BN254, prepared for phase 2: 2^15 or more for both circuits, 2^13 for one; such as PSE’s ppot_0080_15.ptau',
] as const

const ONE_CIRCUIT =
  'This ceremony leaves out the circuit that spends up to four notes, which needs powers of tau of 2^15 or more. ' +
  'A vault with this key spends one note at a time, for good: paying from several notes takes several transactions, and a reveal shows each note’s amount.'

function rowsOf(name: string, { circuit, key, contributions }: Part) {
  const rows = contributions.map(({ name, hash, beacon }, at) => [
    `${at + 1}. ${name}`,
    beacon ? `${hash} from ${beacon.value}` : hash,
  ])
  return [[name, circuit], ...rows, ['Key', key]]
}

async function show(flags: Flags & { ptau?: string }, transcript: Transcript, heading: string) {
  const many = transcript.version === 2 ? rowsOf('Four-note circuit', transcript.spendMany) : []
  const powersOfTauSha256 = flags.ptau && (await (await load()).powersSha256(flags.ptau))
  const rows = [
    ['Powers of tau, BLAKE2b', transcript.powersOfTau],
    ['Powers of tau, SHA-256', powersOfTauSha256],
    ...rowsOf('One-note circuit', transcript),
    ...many,
  ]
  print(flags, { ...transcript, powersOfTauSha256 }, `${heading}\n${table(rows)}`)
  // JSON says so by having no `spendMany`.
  if (many.length === 0 && !flags.json) tell(ONE_CIRCUIT)
}

const init = step('init', 'Start a ceremony', '--ptau powers.ptau')
  .requiredOption(...PTAU)
  .action(async (folder: string, flags: Flags & { ptau: string }) => {
    showStatus('Making the first key')
    await show(
      flags,
      await (await load()).startCeremony(folder, flags.ptau),
      'Started. Hand the folder to the first contributor.',
    )
  })

const contribute = step('contribute', 'Add randomness of your own, which is never stored', '--name "Example Ltd"')
  .requiredOption('--name <name>', 'how the transcript names you')
  .action(async (folder: string, flags: Flags & { name: string }) => {
    const typed = canAsk() ? await askHidden('Type anything, to mix into the system’s randomness:') : ''
    showStatus('Contributing')
    await show(
      flags,
      await (await load()).contribute(folder, flags.name, typed),
      'Contributed. Publish your hash for each circuit, and hand the folder on.',
    )
  })

const beacon = step('beacon', 'End it with a public random value', '--value 0x5e1f…')
  .requiredOption('--value <hex>', 'such as the hash of a block that was agreed on before it was mined')
  .option('--iterations <exponent>', 'hash it 2 to this power times', wholeUpTo(63), 10)
  .action(async (folder: string, flags: Flags & { value: string; iterations: number }) => {
    showStatus('Applying the beacon')
    await show(
      flags,
      await (await load()).applyBeacon(folder, flags.value, flags.iterations),
      'Finished. Export the key next.',
    )
  })

const verify = step(
  'verify',
  'Check a ceremony, an exported key, or a copy of a site’s zk folder',
  '--ptau powers.ptau',
)
  .requiredOption(...PTAU)
  .action(async (folder: string, flags: Flags & { ptau: string }) => {
    showStatus('Verifying')
    const { transcript } = await (await load()).verifyCeremony(folder, flags.ptau)
    await show(
      flags,
      transcript,
      'Each key follows from this release’s circuit, these powers of tau and these contributions.',
    )
    if (!transcript.contributions.at(-1)?.beacon) tell('The ceremony is not finished: it has had no beacon.')
  })

const exporting = step('export', 'Verify it, and write the files for `deploy --keys`', '--ptau powers.ptau --out keys')
  .requiredOption(...PTAU)
  .requiredOption('--out <folder>', 'where to write them')
  .action(async (folder: string, flags: Flags & { ptau: string; out: string }) => {
    showStatus('Verifying')
    await show(
      flags,
      await (await load()).exportKeys(folder, flags.ptau, flags.out),
      `Verified, and written to ${flags.out}.`,
    )
  })

export const ceremony = group(
  'ceremony',
  'Make proving keys that no single party can misuse',
  'ceremony init ceremony --ptau powers.ptau',
)
for (const one of [init, contribute, beacon, verify, exporting]) ceremony.addCommand(one)
