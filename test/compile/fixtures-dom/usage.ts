import { GObject, ListStore, param } from 'gobject-ts'
import { bindAttribute, bindControl, bindElementProperty, bindList, bindText } from 'gobject-ts/dom'

class User extends GObject.with({ properties: { name: param.string(), age: param.int() } }) {}
class Session extends GObject.with({ properties: { user: param.object(User) } }) {}

export function mount(user: User, session: Session, input: HTMLInputElement, name: string): void {
  bindControl(user, 'age', input, { format: (age) => age.toFixed(), parse: Number })
  bindControl(user, name, document.querySelectorAll('input'))
  bindText(session, 'user.name', input, { format: (text) => text?.trim() })
  bindElementProperty(user, 'name', input, 'title')
  bindElementProperty(user, 'age', input, 'disabled', { format: (age) => age < 18 })
  bindList(new ListStore(User), input, (item) => new Option(item.name))
  // @ts-expect-error no such property
  bindControl(user, 'aeg', input)
  bindControl(session, 'user.age', input, { parse: Number })
  bindText(() => user.age + 1, input)
  bindElementProperty(() => user.age < 18, input, 'disabled')
  // @ts-expect-error a number is no boolean
  bindElementProperty(() => user.age, input, 'disabled')
  // @ts-expect-error parse gives the wrong kind
  bindControl(user, 'age', input, { parse: (text) => text })
  // @ts-expect-error no such path
  bindAttribute(session, 'user.nmae', input, 'title')
  // @ts-expect-error a number is no boolean
  bindElementProperty(user, 'age', input, 'disabled')
  // @ts-expect-error markup
  bindElementProperty(user, 'name', input, 'innerHTML')
}
