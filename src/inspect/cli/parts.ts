// The optional parts that register types. They load after the user's module, which has the first pick of names.
import { GType } from '../../core.js'

/** Loads the parts and returns their exports. A type of theirs whose name is taken gets a free one. */
export async function loadParts(): Promise<object[]> {
  const create = GType.create.bind(GType)
  GType.create = (name, ...rest) => create(GType.fromName(name) ? GType.freeName(name) : name, ...rest)
  try {
    return await Promise.all([
      import('../../json/index.js'),
      import('../../inject/scope.js'),
      import('../../graph/index.js'),
    ])
  } finally {
    GType.create = create
  }
}
