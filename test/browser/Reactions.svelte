<script>
  import { FilteredList, ListStore } from 'gobject-ts'
  import { clone } from 'gobject-ts/graph'
  import { Article, Note } from './notes.js'

  const note = new Note({ title: 'a' })
  const notes = new ListStore(Note, [note])
  const many = Array.from({ length: 3000 }, () => new Note())
  const runs = { object: 0, copy: 0, list: 0, nested: 0 }
  const teardowns = []
  let isShown = $state(true)
  let title = $state('First')
  let count = $state(0)

  const drafts = {
    get copy() { return copy },
    get article() { return article },
    get changed() { return changed },
    get summed() { return summed },
  }
  const copy = $derived(clone(note))
  const article = $derived(new Article({ title }))
  const changed = $derived.by(() => {
    const made = clone(note)
    made.title += '!'
    return made
  })
  const summed = $derived(new Note({ title: String(many.reduce((sum, { n }) => sum + n, 0)) }))

  $effect(() => {
    runs.object++
    new Note().n += 1
  })
  $effect(() => {
    runs.copy++
    clone(note).n += 1
  })
  $effect(() => {
    runs.list++
    const list = new ListStore(Note)
    list.append(new Note({ n: list.toArray().length }))
  })
  $effect(() => {
    const made = (globalThis.made = new Note())
    made.n += 1
    $effect(() => {
      runs.nested++
      void made.n
    })
  })
  $effect(() => {
    const kept = note.n
    void count
    return () => teardowns.push({ state: count, object: note.n, kept })
  })

  Object.assign(globalThis, { Note, note, notes, many, runs, teardowns })
  globalThis.retitle = (value) => (title = value)
  globalThis.raise = () => (note.n = ++count)
</script>

<button onclick={() => (isShown = !isShown)}>Toggle</button>
{#if isShown}
  {#each Object.keys(drafts) as id}
    <input {id} bind:value={drafts[id].title} /><b class={id}>{drafts[id].title}</b>
  {/each}
{/if}
{#each new FilteredList(notes, (each) => each.n === 0) as each}<li>{each.title}</li>{/each}
