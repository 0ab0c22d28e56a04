import { GObject, param } from 'gobject-ts'

export class Note extends GObject.with({ properties: { title: param.string(), n: param.int() } }) {}

export class Article extends Note.with({ properties: { slug: param.string({ readOnly: true }) } }) {
  constructor(props) {
    super(props)
    this.setOwnProperty('slug', this.title.toLowerCase())
  }
}
