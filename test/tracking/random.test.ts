import { effect, untracked } from 'gobject-ts'
import { expect, test } from 'vitest'
import { audit } from './audit.js'

// Set FC_SEED to explore other graphs, and GRAPHS for more of them.
const count = Number(process.env.GRAPHS ?? 800)
const first = (Number(process.env.FC_SEED ?? 1) - 1) * count + 1

async function auditAll(standIn?) {
  for (let seed = first; seed < first + count; seed++) await audit(seed, standIn)
}

test('random graphs agree with plain recomputation, and nothing runs more often than needed', async () => {
  await expect(auditAll()).resolves.toBeUndefined()
})

test('the audit catches an effect that misses a change', async () => {
  const deaf = (action) => effect(() => untracked(action))
  await expect(auditAll(deaf)).rejects.toThrow('missed a change')
})

test('the audit catches an effect that runs too often', async () => {
  const eager = (action) => effect(() => (action(), action()))
  await expect(auditAll(eager)).rejects.toThrow('ran needlessly')
})
