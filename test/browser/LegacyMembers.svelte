<script>
  import { toStore } from 'gobject-ts/svelte'

  export let house
  export let rooms
  const chosen = toStore(house, 'chosen')
  const fixed = toStore(house, 'fixed')
  const computed = toStore(house, 'computed')
  const items = toStore(rooms)
  const count = toStore(rooms, 'nItems')
</script>

<div id="chosen"><input bind:value={$chosen.name} /><b>{$chosen.name}</b></div>
<div id="fixed"><input bind:value={$fixed.name} /><b>{$fixed.name}</b></div>
<div id="indexed"><input bind:value={$items[0].name} /><b>{$items[0].name}</b></div>
<div id="each">{#each $items as room}<input bind:value={room.name} /><b>{room.name}</b>{/each}</div>
<div id="keyed">{#each $items as room (room)}<input bind:value={room.name} /><b>{room.name}</b>{/each}</div>
<div id="computed">{#each $computed as room}<input bind:value={room.name} /><b>{room.name}</b>{/each}</div>
<div id="counted">{#each rooms.toArray().slice(0, $count) as room}<input bind:value={room.name} />{/each}</div>
