import { defineBoxed, GObject, ListStore, param } from 'gobject-ts'

const Day = defineBoxed('Day', {
  is: (value) => value instanceof Date,
  equals: (a: Date, b: Date) => +a === +b,
})

export class Address extends GObject.with({ properties: { city: param.string() } }) {}

export class Person extends GObject.with({
  properties: {
    name: param.string(),
    age: param.int({ min: 0, max: 150 }),
    address: param.object(Address),
    words: param.array(param.string(), { dependsOn: ['name'] }),
    birthday: param.boxed(Day, { readOnly: true }),
    card: param.pointer<{ name: string }>({ readOnly: true }),
  },
}) {
  override get words() {
    return this.name.trim().split(/ +/)
  }

  override get birthday() {
    return new Date(Date.UTC(2000 - this.age, 0))
  }

  // Its spec compares by identity, so no two reads are equal.
  override get card() {
    return { name: this.name }
  }
}

export class Team extends GObject.with({
  properties: {
    founded: param.date({ default: new Date(0) }),
    roles: param.record(param.string()),
    members: ListStore.param(Person),
    ages: param.array(param.int(), { computed: true }),
  },
}) {
  override get ages() {
    return this.members.toArray().map((member) => member.age)
  }
}

export const people = (...names: string[]) => names.map((name) => new Person({ name }))
