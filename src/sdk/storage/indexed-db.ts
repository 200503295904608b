import { createStore, del, get, set, type UseStore } from 'idb-keyval'
import type { Store } from './store.ts'

const TIMEOUT_MILLISECONDS = 10_000

/** Each name is a database of its own, so damage to one does not reach another. */
export function indexedDbStore(name: string): Store {
  let database: UseStore | undefined
  function run<T>(action: (database: UseStore) => Promise<T>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      // A blocked database never answers.
      const timer = setTimeout(() => reject(new Error('IndexedDB does not answer')), TIMEOUT_MILLISECONDS)
      database ??= createStore(name, 'values')
      action(database)
        .then(resolve, reject)
        .finally(() => clearTimeout(timer))
    }).catch((error) => {
      // Clearing site data closes the connection.
      database = undefined
      throw error
    })
  }
  return {
    get: (key) => run((database) => get(key, database)),
    set: (key, value) => run((database) => set(key, value, database)),
    delete: (key) => run((database) => del(key, database)),
  }
}
