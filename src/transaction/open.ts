import { changing as untyped } from '../base/changing.js'
import type { Transaction } from './transact.js'

/** The same as in `base`, which cannot know this class. */
export const changing = untyped as { transaction: Transaction | undefined }
