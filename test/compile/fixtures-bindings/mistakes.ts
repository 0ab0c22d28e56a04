// Each of these throws in any program. Its comment is what the compiler has to say about it.
import { BindingGroup, GObjectError } from 'gobject-ts'
import { Model } from './models.js'

export let refusals = 0

function run(bind: () => unknown): void {
  try {
    bind()
  } catch (error) {
    if (error instanceof GObjectError) refusals++
  }
}

const [a, b] = [new Model(), new Model()]
const group = new BindingGroup<Model>()
group.source = a
const flip = (value: boolean): boolean => !value
const held = { invertBoolean: true, transformTo: flip } as const

run(() => a.bindProperty('total', b, 'count', { bidirectional: true })) // the source cannot be written
run(() => a.bindProperty('count', b, 'pin', { bidirectional: true })) // the target cannot be read
run(() => a.bindProperty('count', b, 'isOn', { invertBoolean: true })) // use transformTo instead
run(() => a.bindProperty('isOn', b, 'isOn', { invertBoolean: true, transformTo: (on) => !on })) // remove invertBoolean
run(() => a.bindProperty('isOn', b, 'isOn', { invertBoolean: true, transformFrom: flip })) // remove invertBoolean
run(() => a.bindProperty('isOn', b, 'isOn', held)) // remove invertBoolean
run(() => a.bindProperty('isOn', b, 'isOn', { bidirectional: false, transformFrom: flip })) // need bidirectional: true
run(() => a.bindProperty('isOn', b, 'isOn', { bidirectional: false, reconcile: true })) // need bidirectional: true
run(() => a.bindProperty('isOn', b, 'isOn', { weak: true, twoWay: true })) // 'twoWay' does not exist
run(() => a.bindProperty('count', b, 'text', String)) // no properties in common
run(() => group.bind('total', b, 'count', { bidirectional: true })) // the source cannot be written
run(() => group.bind('isOn', b, 'isOn', { invertBoolean: true, transformTo: flip })) // remove invertBoolean
run(() => group.bind('isOn', b, 'isOn', { bidirectional: false, reconcile: true })) // need bidirectional: true
