// Replaces a file so that a reader sees all of the old content or all of the new.
import { randomBytes } from 'node:crypto'
import { constants, type Stats } from 'node:fs'
import { access, open, readlink, realpath, rename, rm, stat, type FileHandle } from 'node:fs/promises'
import { constants as system } from 'node:os'
import { basename, dirname, isAbsolute, join, sep } from 'node:path'
import type { AbortSignalLike } from '../../core.js'
import { JsonError } from '../error.js'

const codeOf = (error: unknown): unknown => (error as NodeJS.ErrnoException | null)?.code

function unlessMissing(error: unknown): undefined {
  if (codeOf(error) !== 'ENOENT') throw error
  return undefined
}

/** The file behind any symbolic links, which need not exist yet. `realpath` refuses a loop of links. */
async function follow(path: string): Promise<string> {
  const existing = await realpath(path).catch(unlessMissing)
  if (existing !== undefined) return existing
  // `basename` would drop the separator, and a file would take the folder's name.
  if (path.endsWith('/') || path.endsWith(sep)) throw new JsonError('invalid-argument', 'it names a folder')
  const folder = await realpath(dirname(path))
  const link = await readlink(path).catch((error: unknown) => {
    // Another process has just made the file.
    return codeOf(error) === 'EINVAL' ? undefined : unlessMissing(error)
  })
  if (link === undefined) return join(folder, basename(path))
  // `join` would fold a ".." away before the links in front of it are followed.
  return follow(isAbsolute(link) ? link : folder + sep + link)
}

async function inherit(file: FileHandle, old: Stats): Promise<void> {
  // Only root may give a file away, but a member of its group may keep the group.
  await file.chown(old.uid, old.gid).catch(() => file.chown(-1, old.gid).catch(() => {}))
  const mode = old.mode & 0o7777
  if (((await file.stat()).mode & 0o7777) !== mode) await file.chmod(mode)
}

/** Makes the rename survive a power cut, where the system can. The file is already saved. */
async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, 'r').catch(() => undefined)
  await folder?.sync().catch(() => {})
  await folder?.close()
}

/** A rename asks only the folder for permission, and would replace a read-only file. */
async function checkWritable(path: string, { mode, uid }: Stats): Promise<void> {
  await access(path, constants.W_OK)
  // `access` lets root write anything.
  if (mode & (uid === process.geteuid?.() ? 0o200 : 0o222)) return
  const details = { code: 'EACCES', errno: -system.errno.EACCES, syscall: 'access', path }
  throw Object.assign(new Error(`EACCES: permission denied, access '${path}'`), details)
}

async function replace(
  target: string,
  content: string | Uint8Array,
  signal: AbortSignalLike | undefined,
): Promise<void> {
  if (signal?.aborted) throw signal.reason
  const old = await stat(target).catch(unlessMissing)
  if (old && !old.isFile()) throw new JsonError('invalid-argument', 'it is not a regular file')
  if (old) await checkWritable(target, old)
  const temporary = join(
    dirname(target),
    `.${basename(target).slice(0, 40)}.${randomBytes(6).toString('hex')}.tmp`,
  )
  const file = await open(temporary, 'wx', old ? 0o600 : 0o666)
  try {
    try {
      await file.writeFile(content)
      if (old) await inherit(file, old)
      await file.sync()
    } finally {
      await file.close()
    }
    if (signal?.aborted) throw signal.reason
    await rename(temporary, target)
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {})
    throw error
  }
  await syncFolder(dirname(target))
}

/** The last save of each file that is still being written. */
const saves = new Map<string, Promise<unknown>>()
/** Paths are followed one at a time, so that saves queue in the order of the calls under any name of a file. */
let following: Promise<unknown> = Promise.resolve()

export async function writeAtomically(
  path: string,
  content: string | Uint8Array,
  signal?: AbortSignalLike,
): Promise<void> {
  const followed = following.then(() => follow(path))
  following = followed.catch(() => {})
  const target = await followed
  const save = (saves.get(target) ?? Promise.resolve()).then(() => replace(target, content, signal))
  const settled = save.catch(() => {})
  saves.set(target, settled)
  try {
    await save
  } finally {
    if (saves.get(target) === settled) saves.delete(target)
  }
}
