// Whether sharing can work with the Yjs that a document comes from. This entry imports only types from Yjs, and a
// document does not tell its version, so that is read from its shape.
import type { Doc, Transaction } from 'yjs'
import { refuseArgument } from '../base/arguments.js'
import { fail, GObjectError } from '../base/errors.js'

/** Throws for anything but a document of Yjs 13, from 13.5 on. */
export function checkDoc(ydoc: Doc): void {
  const store: object | undefined = typeof ydoc?.transact === 'function' ? ydoc.store : undefined
  if (typeof store !== 'object' || store === null) refuseArgument('bindYjs()', 'a Y.Doc', ydoc)
  const refuse = (version: string): never =>
    fail(
      'unsupported-version',
      `bindYjs() got a document of ${version}. It needs Yjs 13.5 or a later 13: run npm install yjs@13`,
    )
  // Its first prereleases still have maps, but apply an update before the one that it follows.
  if (typeof ydoc.getMap !== 'function' || 'skips' in store) refuse('Yjs 14 or later')
  if (!('pendingStructs' in store)) refuse('a Yjs before 13.5')
}

const SECOND_COPY =
  'Two copies of Yjs change the document of bindYjs(), so updates get lost: give the document and its providers one copy (npm dedupe)'

/**
 * Yjs drops an update to an entry that another copy of it has written, and no observer hears of that. Each copy has
 * its own class of transaction. Reports once, and returns a function that stops watching.
 */
export function watchForSecondCopy(ydoc: Doc, report: (error: unknown) => void): () => void {
  let firstClass: unknown
  const stop = (): void => ydoc.off('beforeTransaction', compare)
  const compare = ({ constructor }: Transaction): void => {
    if ((firstClass ??= constructor) === constructor) return
    stop()
    report(new GObjectError('foreign-object', SECOND_COPY))
  }
  ydoc.on('beforeTransaction', compare)
  return stop
}
