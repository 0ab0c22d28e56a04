import { defineBoxed, GObject, param, signal } from 'gobject-ts'
import { z } from 'zod'

export class Guest extends GObject {}

export class Stay extends GObject.with({
  properties: {
    start: param.date({ min: new Date(0), default: new Date(1000) }),
    end: param.date({ nullable: true }),
  },
  rules: { ordered: ({ start, end }) => !end || start <= end || 'it must not end before it starts' },
}) {}

/** A program's own type, under the name of the library's. */
const Stamp = defineBoxed('GDateTime', { is: (value) => value instanceof Date })

export class Booking extends Stay.with({
  properties: {
    id: param.string({ required: true, minLength: 1 }),
    floor: param.int({ nullable: true }),
    isOpen: param.boolean({ transient: true }),
    guests: param.record(param.object(Guest)),
    meals: param.record(param.enum(['none', 'all'])),
    visits: param.record(param.array(param.date()), { default: { ada: [new Date(0)] } }),
    place: param.schema(z.tuple([z.number(), z.number()]), { default: [1, 2] }),
    stamp: param.boxed(Stamp, { default: new Date(0) }),
  },
  signals: { moved: signal({ params: [param.date({ nullable: true })] }) },
  rules: { '<b>\n}': () => true },
}) {}
