import { GObject, ListStore, param } from 'gobject-ts'

export class Job extends GObject.with({
  properties: { text: param.string(), words: param.int({ min: 0 }) },
}) {}

export class Queue extends GObject.with({
  properties: { jobs: ListStore.param(Job), longest: param.ref(Job, { nullable: true }) },
}) {}
