// Makes an empty PGlite database in the folder given. It has a process of its own because it takes seconds and over
// 600 MB, which WebAssembly never gives back.
import { PGlite } from '@electric-sql/pglite'

await (await PGlite.create(process.argv[2])).close()
