<script>
  import { fork } from 'svelte'
  import { Article, Note } from './notes.js'

  const note = new Note()
  let count = $state(0)
  let other = $state(0)
  const article = $derived(new Article({ title: 'First' }))
  const load = (value) => (value === 1 ? new Promise((resolve) => (globalThis.finish = () => resolve(value))) : value)

  globalThis.raise = () => (note.n = ++count)
  globalThis.touch = () => other++
  globalThis.speculate = () => {
    fork(() => (note.n = count = 5)).discard()
    return { state: count, object: note.n }
  }
</script>

<input bind:value={article.title} /><b>{article.title}</b>
{#if true}<p>{other} {count} {note.n}</p>{/if}
<svelte:boundary>
  <output>{await load(count)}</output>
  {#snippet pending()}…{/snippet}
</svelte:boundary>
