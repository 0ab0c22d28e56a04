// How a binding's value gets into its target.
//
// Bindings bring their values one by one, but a target's rules may hold only once all have come. So a value that such
// a target refuses waits, and is tried again with each later one of the same wave. If it is still refused at the end,
// the values that came with it go back, and the error is thrown.
import { keepCause } from '../base/cause.js'
import { changing } from '../base/changing.js'
import { addFailure, combine, runAfterError, runAll, runThen, type Failures } from '../base/failures.js'
import { withoutTracking } from '../base/reading.js'
import { asOneChange } from '../base/settling.js'
import type { GObject } from '../object/gobject.js'
import { Internals } from '../object/instance/internals.js'
import type { Property } from '../object/instance/property.js'
import type { Values } from '../object/storage/values.js'
import { cascade } from '../signals/cascade.js'
import type { Handler } from '../signals/handlers.js'
import { waveAt, waves, type Wave } from '../signals/wave.js'
import { Phase, schedule } from '../tracking/scheduler.js'
import { batch } from '../transaction/batch.js'
import { transact } from '../transaction/transact.js'

interface Receiver extends Handler {
  /** Call it after each write. */
  noteReceipt(): void
}

/** A value for a property of an object with rules. */
export interface Transfer {
  readonly binding: { readonly isBound: boolean }
  readonly property: Property
  readonly value: unknown
  /** The two sides of a `bindProperty`, which must not hear of the write. */
  readonly from?: Handler
  readonly to?: Receiver
  /** Runs once the value is taken, or refused for good. */
  readonly answer: (() => void) | undefined
}

interface Arrival {
  readonly transfer: Transfer
  /** What the property held before the wave. */
  readonly origin: unknown
  /** What it holds, unless someone else has written it since. */
  held: unknown
  isTaken: boolean
}

/** The depth given to the wave that ends once computed properties are announced. `asOneWave` uses lower ones. */
const LATE = -1

/** The targets that get values from computed properties, directly or through other bindings. */
export const fedLate = new WeakSet<GObject>()

/** Values that were refused together. The next to come may make them valid. */
const leftOver = new WeakMap<GObject, Arrival[]>()

/** The innermost write of a binding: its depth in the cascade, and that at which its wave began. */
const carrying = { depth: -2, root: LATE }

/** Where the wave of the running binding began. */
const currentRoot = (): number => (carrying.depth >= cascade.depth - 1 ? carrying.root : cascade.depth - 1)

/** Whether the running setter was called by a binding. */
export const isBindingWriting = (): boolean => carrying.depth === cascade.depth

/** Writes a value that need not wait. Blocked, the two sides of a binding do not hear the echo. */
export function give(
  target: GObject,
  values: Values,
  property: Property,
  value: unknown,
  from?: Handler,
  to?: Receiver,
): void {
  const { depth, root } = carrying
  carrying.root = currentRoot()
  carrying.depth = cascade.depth
  if (from) from.blocks++
  if (to) to.blocks++
  try {
    // Such a write freezes anyway. With the thaw out here, a chain takes less of the stack.
    if (property.hasCustomAccessors)
      Internals.queueOf(target).whileFrozen(property.receive.bind(property, target, value, values))
    else property.receive(target, value, values)
  } finally {
    carrying.depth = depth
    carrying.root = root
    if (from) from.blocks--
    if (to) to.blocks--
    to?.noteReceipt()
  }
}

/** What one wave brings to one target. */
class Intake {
  refusal: Failures
  /** After the last try nothing waits again, so that a wave ends. */
  isClosed = false
  readonly #target: GObject
  #arrivals: Arrival[] = []

  constructor(target: GObject) {
    this.#target = target
  }

  add(transfer: Transfer): void {
    const earlier = this.drop(transfer.property)
    const held = transfer.property.peek(this.#target)
    const origin = earlier && this.#stands(earlier) ? earlier.origin : held
    this.#arrivals.push({ transfer, origin, held, isTaken: false })
  }

  drop(property: Property): Arrival | undefined {
    return remove(this.#arrivals, property)
  }

  /** Tries all that waits, as one transaction. */
  store(): void {
    const { depth, root } = carrying
    let taken: Arrival[] = []
    let failures: Failures
    carrying.root = currentRoot()
    carrying.depth = cascade.depth
    try {
      batch(() => deafen((taken = this.#takeWaiting()), 1))
    } catch (error) {
      failures = addFailure(failures, error)
    }
    try {
      deafen(taken, -1)
      runAll(taken, answer)
    } catch (error) {
      failures = addFailure(failures, error)
    } finally {
      carrying.depth = depth
      carrying.root = root
    }
    if (failures) throw combine(failures)
  }

  /** Takes back what the target has taken, and throws its refusal. */
  refuse(): never {
    const target = this.#target
    const all = this.#arrivals.filter((each) => this.#stands(each))
    const taken = all.filter(({ isTaken, origin }) => isTaken && origin !== undefined)
    let failures = addFailure(undefined, combine(this.refusal!))
    deafen(taken, 1)
    try {
      transact(() => taken.forEach(({ transfer, origin }) => transfer.property.write(target, origin)))
    } catch (error) {
      failures = addFailure(failures, error)
    }
    deafen(taken, -1)
    // With `reconcile`, the sender takes the target's value in place of the refused one.
    const kept = all.filter(({ transfer }) => !transfer.answer && all.length > 1)
    for (const each of kept) [each.held, each.isTaken] = [each.transfer.property.peek(target), false]
    leftOver.set(target, [...(leftOver.get(target) ?? []), ...kept])
    throw runAfterError(combine(failures), () => runAll(all, answer))
  }

  #takeWaiting(): Arrival[] {
    const waiting = this.#arrivals.filter((each) => !each.isTaken && this.#stands(each))
    const older = leftOver.get(this.#target)?.filter((each) => this.#stands(each))
    if (older?.length && this.#take([...older, ...waiting])) {
      leftOver.delete(this.#target)
      this.#arrivals.push(...older)
      return [...older, ...waiting]
    }
    return this.#take(waiting) ? waiting : []
  }

  #take(arrivals: Arrival[]): boolean {
    const target = this.#target
    this.refusal = undefined
    try {
      transact(() => arrivals.forEach(({ transfer }) => transfer.property.receive(target, transfer.value)))
    } catch (error) {
      this.refusal = [error]
      return false
    }
    for (const each of arrivals) {
      each.held = each.transfer.property.peek(target)
      each.isTaken = true
    }
    return true
  }

  #stands({ transfer: { binding, property }, held }: Arrival): boolean {
    return binding.isBound && property.spec.equals(property.peek(this.#target), held)
  }
}

const answer = ({ transfer }: Arrival): void => transfer.answer?.()

function deafen(arrivals: readonly Arrival[], by: number): void {
  for (const { transfer } of arrivals) {
    const { from, to } = transfer
    if (!from || !to) continue
    from.blocks += by
    to.blocks += by
    if (by < 0) to.noteReceipt()
  }
}

function remove(arrivals: Arrival[], property: Property): Arrival | undefined {
  const index = arrivals.findIndex(({ transfer }) => transfer.property === property)
  return index < 0 ? undefined : arrivals.splice(index, 1)[0]
}

/** What one wave brings to all its targets. */
class Intakes implements Wave {
  readonly byTarget = new Map<GObject, Intake>()
  readonly root: number

  constructor(root: number) {
    this.root = root
    ;(waves.open ??= []).push(this)
    if (root === LATE)
      schedule({ phase: Phase.react, label: 'a binding', run: () => this.end(), abandon() {} })
  }

  readonly end = keepCause(() => this.#end())

  #end(): void {
    let failures: Failures
    // A value that is restored at one target goes through its bindings, and another target may refuse it.
    for (let isOver = false; !isOver;) {
      isOver = true
      for (const intake of this.byTarget.values()) {
        if (!intake.refusal || intake.isClosed) continue
        intake.isClosed = true
        isOver = false
        try {
          carry(this.root, () => {
            intake.store()
            if (intake.refusal) intake.refuse()
          })
        } catch (error) {
          failures = addFailure(failures, error)
        }
      }
    }
    const others = waves.open!.filter((wave) => wave !== this)
    waves.open = others.length > 0 ? others : undefined
    if (failures) throw combine(failures)
  }
}

function carry(root: number, action: () => void): void {
  const { depth, root: outer } = carrying
  carrying.depth = cascade.depth
  carrying.root = root
  try {
    withoutTracking(action)
  } finally {
    carrying.depth = depth
    carrying.root = outer
  }
}

/** Readies the write of `transfer` to a target with rules. The caller makes it, which keeps long chains off the stack. */
export function prepareTransfer(target: GObject, transfer: Transfer): Intake | undefined {
  let root = currentRoot()
  if (root > LATE && fedLate.has(target)) root = LATE
  let wave: Intakes | undefined
  remove(leftOver.get(target) ?? [], transfer.property)
  for (const each of (waves.open ?? []) as Intakes[]) {
    if (each.root === root) wave = each
    else each.byTarget.get(target)?.drop(transfer.property)
  }
  // A transaction checks the rules at its own end.
  if (changing.transaction) return undefined
  const { byTarget } = wave ?? new Intakes(root)
  const intake = byTarget.get(target) ?? new Intake(target)
  if (intake.isClosed) return undefined
  byTarget.set(target, intake)
  intake.add(transfer)
  return intake
}

/** Runs `action`, in which bindings copy their sources' present values, as a wave of its own. */
export function asOneWave(action: () => void): void {
  const root = LATE - 1 - cascade.depth
  if (carrying.root === root) return withoutTracking(action)
  asOneChange(() =>
    runThen(
      () => carry(root, action),
      () => waveAt(root)?.end(),
    ),
  )
}
