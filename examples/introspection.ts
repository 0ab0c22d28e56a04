// Prints a reference of every registered class, from the type registry alone.
import { classOf, createObject, GObject, GType, param, signal } from 'gobject-ts'

abstract class Widget extends GObject.with({
  properties: { visible: param.boolean({ default: true }) },
  signals: { resized: signal({ params: [param.uint(), param.uint()] }) },
}) {
  static {
    this.register('Widget', { abstract: true })
  }
}

export class Button extends Widget.with({
  properties: { label: param.string({ maxLength: 40 }), iconSize: param.int({ min: 16, max: 64 }) },
  signals: { clicked: signal() },
}) {
  static {
    this.register('Button')
  }
}

function describe(type: GType): void {
  const objectClass = classOf(type)!
  console.group(type.name + (type.isAbstract ? ' (abstract)' : ''))
  for (const { name, ownerType, expectation, defaultValue } of objectClass.listProperties()) {
    if (ownerType === type)
      console.log(`property ${name}: ${expectation}, default ${JSON.stringify(defaultValue)}`)
  }
  for (const { name, ownerType, params } of objectClass.listSignals()) {
    if (ownerType === type)
      console.log(`signal ${name}(${params.map((spec) => spec.valueType.name).join(', ')})`)
  }
  type.children().forEach(describe)
  console.groupEnd()
}

describe(GType.OBJECT)
console.log('Made by name:', createObject('Button', { label: 'Save', 'icon-size': 24 }))
