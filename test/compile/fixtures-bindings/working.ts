// Programs that look like mistakes, and work. Each compiled against a release, so each has to compile and run.
import { BindingGroup, bindPath, GObject, param, type BindingOptions } from 'gobject-ts'
import './conversions.js'
import { Model } from './models.js'

/** What each program leaves in its target. */
export const results: Record<string, unknown> = {}

function run(name: string, result: 'count' | 'isOn' | 'sizes', bind: (a: Model, b: Model) => unknown): void {
  const target = new Model()
  bind(new Model(), target)
  results[name] = target[result]
}

run('registered', 'count', (a, b) => a.bindProperty('text', b, 'count'))
run('registered, for a path', 'count', (a, b) => bindPath(a, 'text', b, 'count'))
run('registered, for a group', 'count', (a, b) => {
  const group = new BindingGroup<Model>()
  group.bind('text', b, 'count')
  group.source = a
})
run('registered, for the way back', 'count', (a, b) => {
  b.bindProperty('count', a, 'text', { bidirectional: true, transformTo: String })
  a.text = '7'
})
run('an empty array', 'sizes', (a, b) => a.bindProperty('names', b, 'sizes'))

const switches: Record<string, boolean> = { bidirectional: true }
run('bidirectional in a spread', 'count', (a, b) =>
  a.bindProperty('text', b, 'count', { ...switches, transformFrom: String }),
)

const held: BindingOptions<boolean, boolean> = { invertBoolean: true }
run('options in a variable', 'isOn', (a, b) => a.bindProperty('isOn', b, 'isOn', held))
run('options spread', 'isOn', (a, b) => a.bindProperty('isOn', b, 'isOn', { ...held, invertBoolean: true }))

type Flip = (value: boolean) => boolean
const flip: Flip = (value) => !value

function either(a: Model, b: Model, transformTo?: Flip): void {
  a.bindProperty('isOn', b, 'isOn', transformTo ? { transformTo } : { invertBoolean: true })
}
run('one of two literals', 'isOn', either)

function passOn<O extends BindingOptions<boolean, boolean>>(a: Model, b: Model, options: O): void {
  a.bindProperty('isOn', b, 'isOn', options)
  a.bindProperty('isOn', b, 'isOn', { ...options, weak: true })
}
run('generic options', 'isOn', (a, b) => passOn(a, b, held))

function link<On extends boolean, Off extends boolean>(a: Model, b: Model, on: On, off: Off): void {
  a.bindProperty('isOn', b, 'isOn', { bidirectional: on, transformFrom: flip, syncCreate: false }).unbind()
  a.bindProperty('isOn', b, 'isOn', {
    invertBoolean: off,
    transformTo: flip,
    bidirectional: false,
    reconcile: off,
  })
}
run('generic switches', 'isOn', (a, b) => link(a, b, true, false))

type Parsed = ReturnType<typeof JSON.parse>

function passOnLoose<O extends Record<'invertBoolean' | 'transformTo', Parsed>>(
  a: Model,
  b: Model,
  options: O,
): void {
  a.bindProperty('isOn', b, 'isOn', options).unbind()
}
run('values typed any', 'isOn', (a, b) => {
  const { on, off, nothing, options } = JSON.parse('{ "on": true, "off": false, "options": {} }')
  a.bindProperty('isOn', b, 'isOn', options).unbind()
  a.bindProperty('isOn', b, 'isOn', { bidirectional: on, reconcile: true }).unbind()
  a.bindProperty('isOn', b, 'isOn', { invertBoolean: off, transformTo: flip }).unbind()
  a.bindProperty('isOn', b, 'isOn', { invertBoolean: off as never, transformTo: flip }).unbind()
  passOnLoose(a, b, { invertBoolean: on, transformTo: nothing })
  a.bindProperty('isOn', b, 'isOn', { invertBoolean: true, transformTo: nothing })
})

class Follower extends Model {
  follow(other: Model, name: string): void {
    other.bindProperty(name, this, name, { bidirectional: false, reconcile: false }).unbind()
    other.bindProperty('text', this, 'count', { transformTo: (text) => Number(text) })
  }
}
const follower = new Follower()
follower.follow(new Model(), 'text')
results['inside a class'] = follower.count

// To the compiler, these two are the same as a class that overrides a writable property with only a getter.
class Narrowed extends Model {
  declare readonly count: number
}
class Derived extends GObject.with({ properties: { count: param.int({ computed: true }) } }) {
  override get count(): number {
    return 7
  }
}
results['a member declared readonly'] = new Narrowed({ count: 7 }).count
results['a computed getter'] = new Derived().count

// What the run-time error tells such a class to write.
class Floored extends Model {
  override get count(): number {
    return Math.max(super.count, 7)
  }
  override set count(value) {
    super.count = value
  }
}
results['a setter that hands on to super'] = new Floored({ count: 1 }).count
