<script>
  import { toStore } from 'gobject-ts/svelte'

  export let room
  export let rooms
  const target = toStore(room, 'target')
  const neighbour = toStore(room, 'neighbour.name')
  const items = toStore(rooms)
</script>

<input type="range" min="5" max="30" bind:value={$target} />
<output>{$target}</output>
<p>{$neighbour ?? 'none'}</p>
<ul>
  {#each $items as item (item)}
    <li>{item.name}</li>
  {/each}
</ul>
