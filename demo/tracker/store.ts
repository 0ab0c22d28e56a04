import type { GObject, ListStore } from 'gobject-ts'
import type { Draft } from 'gobject-ts/forms'
import { ObjectGraph, UndoHistory } from 'gobject-ts/graph'
import { bindYjs } from 'gobject-ts/yjs'
import { IndexeddbPersistence } from 'y-indexeddb'
import { Doc } from 'yjs'
import { connect } from '../share.js'
import { Project, Session } from './model.js'

export const [project, session, ydoc] = [new Project(), new Session(), new Doc()]
export const [graph, history] = [new ObjectGraph(project), new UndoHistory(project)]
export const link = bindYjs(project, ydoc)
new IndexeddbPersistence('tracker', ydoc)
connect('tracker', ydoc).on('status', ({ status }) => (session.isOnline = status === 'connected'))

export async function save<T extends GObject>(draft: Draft<T>, list: ListStore<T>) {
  const saved = await draft.commit()
  if (saved && !graph.parentOf(saved)) list.insert(0, saved)
  return saved
}
