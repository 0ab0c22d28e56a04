/** Calls `make` the first time only, and gives that result each time. */
export function once<T>(make: () => T): () => T {
  let made: [T] | undefined
  return () => (made ??= [make()])[0]
}
