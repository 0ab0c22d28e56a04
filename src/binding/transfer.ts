// How a binding's value gets into its target.
//
// Bindings bring their values one by one, but a target's rules may hold only once all have come. So a value that such
// a target refuses waits, and is tried again with each later one of the same wave. If it is still refused at the end,
// the values that came with it go back, and the error is thrown.
import { addFailure, combine, runAll, runThen, type Failures } from '../base/failures.js'
import { changing } from '../base/seams.js'
import { asOneChange } from '../base/settling.js'
import type { GObject } from '../object/gobject.js'
import { batch } from '../object/instance/batch.js'
import { Instance } from '../object/instance/instance.js'
import { transact } from '../object/instance/journal.js'
import type { Property } from '../object/instance/property.js'
import type { Values } from '../object/instance/values.js'
import { cascade } from '../signals/cascade.js'
import type { Handler } from '../signals/handlers.js'
import { waves, type Wave } from '../signals/wave.js'
import { Phase, Task } from '../tracking/scheduler.js'

/** A value for a property of an object with rules. */
export interface Transfer {
  readonly binding: { readonly isBound: boolean }
  readonly property: Property
  readonly value: unknown
  /** The handlers that must not hear of the write. */
  readonly deaf?: readonly Handler[]
  /** Runs once the value is taken, or refused for good. */
  readonly answer?: (() => void) | undefined
}

interface Arrival extends Transfer {
  /** What the property held before the wave. */
  readonly origin: unknown
  /** What it holds, unless someone else has written it since. */
  held: unknown
  isTaken?: boolean
}

/** Stands for a depth: the wave that ends when computed properties have been announced. */
const LATE = -1

/** The targets that get values from computed properties, at first or second hand. */
export const fedLate = new WeakSet<GObject>()

/** Values that were refused together. The next to come may make them valid. */
const leftOver = new WeakMap<GObject, Arrival[]>()

/** The innermost write of a binding: its depth in the cascade, and that at which its wave began. */
const carrying = { depth: -2, root: LATE }

/** Where the wave of the running binding began. */
const currentRoot = (): number => (carrying.depth >= cascade.depth - 1 ? carrying.root : cascade.depth - 1)

/** Writes a value that need not wait. Blocked, the two sides of a binding do not hear the echo. */
export function give(
  target: GObject,
  values: Values,
  property: Property,
  value: unknown,
  from?: Handler,
  to?: Handler,
): void {
  const { depth, root } = carrying
  carrying.root = currentRoot()
  carrying.depth = cascade.depth
  if (from) from.blocks++
  if (to) to.blocks++
  try {
    // Such a write freezes anyway. With the thaw out here, a chain takes less of the stack.
    if (property.isKeptElsewhere)
      Instance.queueOf(target).whileFrozen(property.receive.bind(property, target, value, values))
    else property.receive(target, value, values)
  } finally {
    carrying.depth = depth
    carrying.root = root
    if (from) from.blocks--
    if (to) to.blocks--
  }
}

/** What one wave brings to one target. */
class Intake {
  readonly arrivals = new Map<Property, Arrival>()
  refusal: Failures
  /** After the last try nothing waits again, so that a wave ends. */
  isClosed = false
  readonly #target: GObject

  constructor(target: GObject) {
    this.#target = target
  }

  add(transfer: Transfer): void {
    const earlier = this.arrivals.get(transfer.property)
    const held = transfer.property.peek(this.#target)
    const origin = earlier && this.#stands(earlier) ? earlier.origin : held
    this.arrivals.set(transfer.property, { ...transfer, held, origin })
  }

  /** Tries all that waits, as one transaction. */
  store(): void {
    const target = this.#target
    const waiting = this.#standing().filter(({ isTaken }) => !isTaken)
    const older = leftOver.get(target)?.filter((each) => this.#stands(each)) ?? []
    const { depth, root } = carrying
    let taken: Arrival[] = []
    let failures: Failures
    carrying.root = currentRoot()
    carrying.depth = cascade.depth
    try {
      batch(() => {
        taken = (older.length > 0 && this.#take([...older, ...waiting])) || this.#take(waiting) || []
        deafen(taken, 1)
      })
    } catch (error) {
      failures = addFailure(failures, error)
    }
    try {
      deafen(taken, -1)
      runAll(taken, ({ answer }) => answer?.())
    } catch (error) {
      failures = addFailure(failures, error)
    } finally {
      carrying.depth = depth
      carrying.root = root
    }
    if (failures) throw combine(failures)
  }

  /** Takes back what the target has taken, and throws its refusal. */
  refuse(): void {
    const target = this.#target
    const all = this.#standing()
    const taken = all.filter(({ isTaken, origin }) => isTaken && origin !== undefined)
    const takeBack = (): void => {
      for (const { property, origin } of taken) property.write(target, origin)
    }
    deafen(taken, 1)
    runAll(
      [
        () => {
          throw combine(this.refusal!)
        },
        () => transact(takeBack),
        () => deafen(taken, -1),
        () => {
          const kept = all.filter(({ answer }) => !answer && all.length > 1)
          for (const each of kept) each.held = each.property.peek(target)
          leftOver.set(target, [...(leftOver.get(target) ?? []), ...kept])
        },
        () => runAll(all, ({ answer }) => answer?.()),
      ],
      (step) => step(),
    )
  }

  #take(arrivals: Arrival[]): Arrival[] | undefined {
    const target = this.#target
    try {
      transact(() => arrivals.forEach(({ property, value }) => property.receive(target, value)))
    } catch (error) {
      return void (this.refusal = [error])
    }
    this.refusal = undefined
    for (const each of arrivals) {
      forget(target, each.property)
      this.arrivals.set(each.property, { ...each, held: each.property.peek(target), isTaken: true })
    }
    return arrivals
  }

  #standing(): Arrival[] {
    return [...this.arrivals.values()].filter((each) => this.#stands(each))
  }

  #stands({ binding, property, held }: Arrival): boolean {
    return binding.isBound && property.spec.equals(property.peek(this.#target), held)
  }
}

function deafen(arrivals: readonly Arrival[], by: number): void {
  for (const { deaf = [] } of arrivals) for (const handler of deaf) handler.blocks += by
}

function forget(target: GObject, property: Property): void {
  const left = leftOver.get(target)?.filter((each) => each.property !== property)
  if (left) leftOver.set(target, left)
}

class Intakes extends Map<GObject, Intake> implements Wave {
  /** Whether it has read all its sources afresh, so that no computed property has more to bring. */
  isComplete = false
  readonly root: number

  constructor(root: number) {
    super()
    this.root = root
    ;(waves.open ??= new Map()).set(root, this)
    if (root === LATE) new Task(Phase.react, 'a binding', () => this.end()).request()
  }

  end(): void {
    const decide = (intake: Intake): void =>
      runThen(
        () => intake.store(),
        () => intake.refusal && intake.refuse(),
      )
    try {
      carry(this.root, () => runAll(this.#refused(), decide))
    } finally {
      waves.open!.delete(this.root)
      if (waves.open!.size === 0) waves.open = undefined
    }
  }

  /** What goes back at one target travels on, and may be refused at another. */
  *#refused(): Generator<Intake> {
    for (let isOver = false; !isOver;) {
      isOver = true
      for (const intake of this.values()) {
        if (!intake.refusal || intake.isClosed) continue
        intake.isClosed = true
        isOver = false
        yield intake
      }
    }
  }
}

function carry(root: number, action: () => void): void {
  const outer = { ...carrying }
  carrying.depth = cascade.depth
  carrying.root = root
  try {
    asOneChange(action)
  } finally {
    Object.assign(carrying, outer)
  }
}

/** Readies the write of `transfer` to a target with rules. The caller makes it, which keeps long chains off the stack. */
export function prepareTransfer(target: GObject, transfer: Transfer): Intake | undefined {
  const open = waves.open as Map<number, Intakes> | undefined
  let root = currentRoot()
  if (fedLate.has(target) && !open?.get(root)?.isComplete) root = LATE
  forget(target, transfer.property)
  for (const wave of open?.values() ?? [])
    if (wave.root !== root) wave.get(target)?.arrivals.delete(transfer.property)
  // A transaction checks the rules at its own end.
  if (changing.journal) return undefined
  const wave = open?.get(root) ?? new Intakes(root)
  const intake = wave.get(target) ?? new Intake(target)
  if (intake.isClosed) return undefined
  wave.set(target, intake)
  intake.add(transfer)
  return intake
}

/** Runs `action`, in which bindings copy their sources' values unasked, as a wave of its own. */
export function asOneWave(action: () => void): void {
  const { depth } = cascade
  const { heldAt } = waves
  if (carrying.root === depth && waves.open?.has(depth)) return action()
  asOneChange(() => {
    const wave = (waves.open?.get(depth) as Intakes | undefined) ?? new Intakes(depth)
    wave.isComplete = true
    waves.heldAt = depth
    try {
      runThen(
        () => carry(depth, action),
        () => heldAt === depth || wave.end(),
      )
    } finally {
      waves.heldAt = heldAt
    }
  })
}
