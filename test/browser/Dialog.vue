<script setup>
import { bindControl } from 'gobject-ts/dom'

const { draft } = defineProps(['draft'])
const emit = defineEmits(['saved'])

const ends = new WeakMap()
const vField = {
  mounted: (input) => ends.set(input, bindControl(draft, input.name, input)),
  unmounted: (input) => ends.get(input)(),
}

async function save() {
  const object = await draft.commit()
  if (object) emit('saved', object)
}
</script>

<template>
  <form novalidate @submit.prevent="save">
    <h2>{{ draft.values.title }}</h2>
    <div v-for="name in ['title', 'price', 'stock']" :key="name">
      <label :for="name">{{ name }}</label>
      <input :id="name" v-field :name :aria-describedby="`${name}-error`" />
      <p :id="`${name}-error`" class="error">{{ draft.errors[name] }}</p>
    </div>
    <button>Save</button>
    <button type="button" @click="draft.reset()">Cancel</button>
  </form>
</template>
