<script>
  import { bindControl } from 'gobject-ts/dom'

  const { draft, onSaved } = $props()

  async function save(event) {
    event.preventDefault()
    const object = await draft.commit()
    if (object) onSaved(object)
  }
</script>

<form novalidate onsubmit={save}>
  <h2>{draft.values.title}</h2>
  {#each ['title', 'price', 'stock'] as name (name)}
    <label for={name}>{name}</label>
    <input id={name} aria-describedby="{name}-error" {@attach (input) => bindControl(draft, name, input)} />
    <p id="{name}-error" class="error">{draft.errors[name]}</p>
  {/each}
  <button>Save</button>
  <button type="button" onclick={() => draft.reset()}>Cancel</button>
</form>
