import { effect } from 'gobject-ts'
import { bindAttribute, bindText, createEditor } from 'gobject-ts/dom'
import { find } from '../page.js'
import { App } from './app.js'
import { showCanvas } from './canvas.js'
import { Box, Diamond, Ellipse, move } from './model.js'
import { tell } from './notices.js'
import { Room } from './room.js'
import { share } from './sharing.js'
import { open, save, startAutosave } from './storage.js'

const app = new App()
const { diagram, history, selection } = app
const chooser = find<HTMLInputElement>('#file')
const panel = find('#editor')

interface Command {
  run(): unknown
  /** `Mod` is Ctrl or ⌘. */
  keys?: string[]
  isEnabled?(): boolean
}

const hasSelection = (): boolean => selection.item !== null
const nudge = (key: string, dx: number, dy: number): Command => ({
  run: () => move(selection.items, dx, dy),
  keys: [key],
  isEnabled: hasSelection,
})

/** A button runs the command that has its id. */
const commands: Record<string, Command> = {
  box: { run: () => app.addShape(Box) },
  ellipse: { run: () => app.addShape(Ellipse) },
  diamond: { run: () => app.addShape(Diamond) },
  connect: { run: () => app.connectSelected(), isEnabled: () => app.canConnect },
  generate: { run: () => app.generate(5000) },
  delete: {
    run: () => diagram.delete(selection.items),
    keys: ['delete', 'backspace'],
    isEnabled: hasSelection,
  },
  undo: { run: () => history.undo(), keys: ['Mod+z'], isEnabled: () => history.canUndo },
  redo: { run: () => history.redo(), keys: ['Mod+Shift+z', 'Mod+y'], isEnabled: () => history.canRedo },
  open: { run: () => chooser.click(), keys: ['Mod+o'] },
  save: { run: () => save(app), keys: ['Mod+s'] },
  copy: {
    run: () => app.copy(),
    keys: ['Mod+c'],
    isEnabled: () => hasSelection() && !getSelection()?.toString(),
  },
  paste: { run: () => app.paste(), keys: ['Mod+v'] },
  all: { run: () => (selection.items = diagram.items.toArray()), keys: ['Mod+a'] },
  none: { run: () => selection.clear(), keys: ['escape'] },
  left: nudge('arrowleft', -10, 0),
  right: nudge('arrowright', 10, 0),
  up: nudge('arrowup', 0, -10),
  down: nudge('arrowdown', 0, 10),
}

for (const button of document.querySelectorAll('nav button')) {
  const command = commands[button.id]!
  button.addEventListener('click', () => command.run())
  bindAttribute(() => command.isEnabled?.() === false, button, 'disabled')
}

addEventListener('keydown', (event) => {
  const key = `${event.ctrlKey || event.metaKey ? 'Mod+' : ''}${event.shiftKey ? 'Shift+' : ''}${event.key.toLowerCase()}`
  const command = Object.values(commands).find(({ keys }) => keys?.includes(key))
  if (!command || event.altKey || command.isEnabled?.() === false) return
  // A field keeps its keys, but for those of files. A select or a checkbox has no undo of its own.
  const field = (event.target as Element).closest('input, select, textarea')
  const isTaken = field?.matches('select, [type=checkbox]') ? !key.startsWith('Mod+') : field !== null
  if (isTaken && command !== commands.save && command !== commands.open) return
  event.preventDefault()
  if (!app.isDragging && !find('main').inert) command.run()
})

chooser.addEventListener('change', () => {
  const file = chooser.files?.[0]
  // Lets the same file be chosen again.
  chooser.value = ''
  if (file) void open(app, file)
})

// A run of typing in one field is one step.
let endTyping: (() => void) | undefined
panel.addEventListener('beforeinput', () => (endTyping ??= history.beginGroup()))
function stopTyping(): void {
  endTyping?.()
  endTyping = undefined
}
panel.addEventListener('focusout', stopTyping)

effect(() => {
  const { subject } = app
  const editor = createEditor(subject, { filter: ({ name }) => !['items', 'from', 'to'].includes(name) })
  panel.append(editor.element)
  return () => (editor.dispose(), stopTyping())
})

bindText(() => app.subject.gtype.name, find('#subject'))
bindText(app, 'status', find('#status'))
bindText(diagram, 'title', find('#name'))
bindAttribute(() => !app.isDirty, find('#dirty'), 'hidden')
bindText(() => `${app.isDirty ? '• ' : ''}${diagram.title}: a gobject-ts demo`, find('title'))

app.connect('blocked', (_, reason) =>
  tell('#undo-notice', `A step was skipped, because of an edit in another window. ${reason}`, {
    Dismiss: () => tell('#undo-notice'),
  }),
)

const room = new Room(app)
startAutosave(app, room)
showCanvas(app)
void share(room)
