// What a real tracker would get from its server: issues, and the answer to a check.
import { transaction } from 'gobject-ts'
import { Issue, type Project, STATUSES, User } from './model.js'

const VERBS = ['Fix', 'Test', 'Document', 'Speed up', 'Translate', 'Redesign', 'Review']
const PARTS = ['login', 'search', 'export', 'billing', 'sidebar']

/** Adds made-up issues, and users if there are none, as one step of undo. */
export function addSample({ users, issues }: Project, count: number): void {
  transaction(() => {
    if (users.nItems === 0) for (const name of ['Ada', 'Grace', 'Linus']) users.append(new User({ name }))
    const make = (n: number) =>
      new Issue({
        title: `${VERBS[n % VERBS.length]} the ${PARTS[n % PARTS.length]} ${n + 1}`,
        status: STATUSES[n % STATUSES.length],
        due: n % 2 ? null : new Date(Date.now() + (n % 90) * 86_400_000).toISOString().slice(0, 10),
        assignee: users.getItem(n % (users.nItems + 1)) ?? null,
      })
    const rows = Array.from({ length: count }, (_, index) => make(issues.nItems + index))
    issues.splice(issues.nItems, 0, rows)
  })
}

/** Answers late, as a server would. */
export async function checkTitle({ issues }: Project, title: string, own?: Issue): Promise<true | string> {
  await new Promise((resolve) => setTimeout(resolve, 400))
  const isTaken = issues.find((top) => top.some((issue) => issue !== own && issue.title === title))
  return !isTaken || 'Another issue has that title'
}
