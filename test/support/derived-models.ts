import { GObject, param, signal } from 'gobject-ts'

export class Address extends GObject.with({ properties: { city: param.string(), floor: param.int() } }) {}
export class User extends GObject.with({
  properties: { name: param.string(), homeAddress: param.object(Address) },
}) {}
export class Session extends GObject.with({
  properties: { user: param.object(User), secret: param.string({ writeOnly: true }) },
  signals: {
    ticked: signal({ params: [param.int()] }),
    asked: signal({ returns: param.int({ default: 7 }) }),
  },
}) {}
export class Label extends GObject.with({
  properties: { text: param.string({ default: 'none' }), size: param.int({ max: 10 }) },
}) {}

export class Rect extends GObject.with({
  properties: {
    width: param.double({ default: 2 }),
    height: param.double({ default: 3 }),
    area: param.double({ dependsOn: ['width', 'height'], max: 1000 }),
    isLarge: param.boolean({ dependsOn: ['area'] }),
  },
}) {
  get area() {
    return this.width * this.height
  }
  get isLarge() {
    return this.area > 20
  }
}

export const sessionIn = (city) => new Session({ user: new User({ homeAddress: new Address({ city }) }) })

/** Collects `key=value` for each notification of the objects. */
export function notifications(...objects) {
  const log = []
  for (const object of objects) object.connect('notify', (_, { key }) => log.push(`${key}=${object[key]}`))
  return log
}
