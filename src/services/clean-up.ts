/** Collects what must be undone. `run` undoes all of it in reverse, and then throws the first failure. */
export function createCleanUp() {
  const steps: (() => unknown)[] = []
  async function run() {
    const failures: unknown[] = []
    for (const step of steps.splice(0).reverse()) await Promise.resolve(step()).catch((error) => failures.push(error))
    if (failures.length > 0) throw failures[0]
  }
  return { add: (step: () => unknown) => void steps.push(step), run }
}
