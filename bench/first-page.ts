import { gzipSync } from 'node:zlib'
import { inBrowser } from './browser.ts'

/** Every script and style that a new visitor's browser asks for, in workers too, until it has gone quiet. */
export async function measureFirstPage(url: string, runs: number) {
  const rows = []
  for (let run = 0; run < runs; run++) {
    const files = await inBrowser(async (page) => {
      const asked = new Set<string>()
      page.context().on('request', (request) => asked.add(request.url()))
      await page.goto(url, { waitUntil: 'networkidle' })
      await page.getByRole('link', { name: 'Get started' }).waitFor()
      return [...asked].filter((file) => /\.(js|css)$/.test(file))
    })
    let bytes = 0
    for (const file of files) bytes += gzipSync(await (await fetch(file)).arrayBuffer()).length
    rows.push({ firstPageKB: bytes / 1000 })
  }
  return rows
}
