<script setup>
import { defineStore } from 'pinia'
import { computed, reactive, ref, watch, watchEffect } from 'vue'
import { log, Task } from './board.js'

const { board } = defineProps(['board'])
const [first] = board.tasks
const held = ref(first)
const state = reactive({ first })
const store = defineStore('board', {
  state: () => ({ first }),
  getters: { shout: ({ first }) => first.title.toUpperCase() },
})()
const double = computed(() => board.total * 2)
const draft = computed(() => {
  const made = new Task({ title: 'draft' })
  made.title = 'draft!'
  return made
})
watch(
  () => first.title,
  (title) => log.push(title),
)
const unread = computed(() => first.hours)

const journal = new board.constructor()
journal.tasks.connect('items-changed', () => first.hours + journal.total)
watchEffect(() => journal.tasks.append(new Task({ title: first.title })))
globalThis.inside = {
  journal,
  unread: () => unread.value,
  draft: () => draft.value,
  held: () => [held.value, state.first, store.first],
}
</script>

<template>
  <input v-model="held.title" />
  <p>{{ state.first.title }} {{ store.shout }}</p>
  <output>{{ board.total }} {{ double }}</output>
  <h1>{{ draft.title }}</h1>
  <li v-for="task in board.tasks" :key="task">{{ task.title }}</li>
</template>
