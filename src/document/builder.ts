// Constructs the objects of a document, each after those that its constructor cannot do without. A clone, a load and a
// shared model each describe their objects in their own way, and call the thing that stands for one a blueprint.

export interface Blueprints<B> {
  /** Whether it has its object, or is known not to get one. */
  isDone(blueprint: B): boolean
  /** Those whose objects should exist first. */
  needs(blueprint: B): Iterable<B>
  /** Gives it its object, mostly through `construct`. */
  make(blueprint: B): void
  /** `needed` is itself waiting for `blueprint`, which will be made without it. */
  onRing?(blueprint: B, needed: B): void
}

export class Builder<B> {
  readonly #blueprints: Blueprints<B>
  readonly #underWay = new Set<B>()

  constructor(blueprints: Blueprints<B>) {
    this.#blueprints = blueprints
  }

  get isBusy(): boolean {
    return this.#underWay.size > 0
  }

  /** It keeps a stack of its own, so a chain of any length can be built. `make` may call it again. */
  build(first: B): void {
    const [blueprints, underWay] = [this.#blueprints, this.#underWay]
    const wasBusy = this.isBusy
    const stack = [first]
    try {
      for (let top; (top = stack.at(-1));) {
        if (blueprints.isDone(top)) stack.pop()
        else if (underWay.has(top)) blueprints.make(stack.pop()!)
        else {
          underWay.add(top)
          for (const needed of blueprints.needs(top)) {
            if (blueprints.isDone(needed)) continue
            if (underWay.has(needed)) blueprints.onRing?.(top, needed)
            else stack.push(needed)
          }
        }
      }
    } finally {
      if (!wasBusy) underWay.clear()
    }
  }
}
