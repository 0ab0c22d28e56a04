import { refuseArgument } from '../../base/arguments.js'
import { checkObject } from '../../base/classes.js'
import { fail } from '../../base/errors.js'
import type { GObject, ParamSpec } from '../../core.js'
import type { Draft } from '../../forms/draft.js'
import { member } from './node-members.js'

export function checkModel(where: string, model: GObject): void {
  checkObject(where, model)
  if (model.isDisposed) fail('disposed', `${where} got a ${model.gtype.name} that is disposed`)
}

// `instanceof` would put the class into the bundle of a page that has no drafts.
export const isDraft = (model: GObject): model is Draft => '$fields' in model

// `instanceof` would refuse the nodes of another frame.
export const nodeTypeOf = (value: unknown): number | undefined =>
  typeof value === 'object' && value !== null ? member(value as Node, 'nodeType') : undefined
export const isElement = (value: unknown): value is Element => nodeTypeOf(value) === 1

export function checkElement(where: string, value: unknown): void {
  if (!isElement(value)) refuseArgument(where, 'an element', value)
}

export function findSpec(object: GObject, name: string): ParamSpec | undefined {
  return (object.constructor as typeof GObject).findProperty(name)
}
