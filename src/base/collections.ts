/** `clear()`, which in V8 allocates a new table even for a collection that is empty. */
export function empty(collection: { readonly size: number; clear(): void }): void {
  if (collection.size > 0) collection.clear()
}
