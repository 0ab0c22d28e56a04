import { GObject } from 'gobject-ts'

const registered = (_, context) => {
  context.addInitializer(function () {
    this.register(context.name)
  })
}

@registered
export class Lamp extends GObject {}
