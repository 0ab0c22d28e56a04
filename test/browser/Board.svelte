<script>
  import { log, Task } from './board.js'

  const { board } = $props()
  const [first] = board.tasks
  let held = $state(first)
  const nested = $state({ first })
  const shout = $derived(first.title.toUpperCase())
  const double = $derived(board.total * 2)
  const draft = $derived.by(() => {
    const made = new Task({ title: 'draft' })
    made.title = 'draft!'
    return made
  })
  let runs = 0
  $effect(() => {
    const { title } = first
    if (runs++ > 0) log.push(title)
  })

  const journal = new board.constructor()
  journal.tasks.connect('items-changed', () => first.hours + journal.total)
  $effect(() => void journal.tasks.append(new Task({ title: first.title })))

  const unread = $derived(first.hours)
  const edited = $derived.by(() => {
    const made = new Task({ title: 'x' })
    made.title += '!'
    return made.title
  })
  globalThis.inside = {
    journal,
    draft: () => draft,
    held: () => [held, nested.first],
    unread: () => unread,
    edited: () => edited,
  }
</script>

<input bind:value={held.title} />
<p>{nested.first.title} {shout}</p>
<output>{board.total} {double}</output>
<h1>{draft.title}</h1>
{#each board.tasks as task (task)}<li>{task.title}</li>{/each}
