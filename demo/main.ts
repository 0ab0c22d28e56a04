import { bindAttribute, bindControl, bindText, createEditor } from 'gobject-ts/dom'
import { log, logNotify, showLog } from './log.js'
import { showMaster } from './master.js'
import { App, round, type Thermostat } from './model.js'
import { find } from './page.js'

const app = new App()
let selection = new AbortController()

/** Everything tied to the selected thermostat shares one signal, so one abort lets go of it. */
function showDetail(thermostat: Thermostat | null): void {
  selection.abort()
  selection = new AbortController()
  if (!thermostat) return
  const { signal } = selection

  thermostat.connect('notify', logNotify, { signal })
  thermostat.network?.connect('notify', logNotify, { signal })
  thermostat.connect('target-reached', (source, value) => log(source, 'target-reached', value), { signal })

  find('#editor').append(createEditor(thermostat, { signal }).element)

  thermostat.bindProperty('target', app, 'fahrenheit', {
    bidirectional: true,
    transformTo: (celsius) => round(celsius * 1.8 + 32),
    transformFrom: (fahrenheit) => round((fahrenheit - 32) / 1.8),
    signal,
  })
  bindControl(thermostat, 'target', find<HTMLInputElement>('#celsius'), { signal })
  bindControl(thermostat, 'target', find<HTMLInputElement>('#slider'), { signal })
  bindControl(app, 'fahrenheit', find<HTMLInputElement>('#fahrenheit'), { signal })
}

showLog()
showMaster(app)
showDetail(app.selected)
app.connect('notify', logNotify)
app.watch('selected', showDetail)

// A path follows the selection by itself.
bindText(app, 'selected.name', find('#title'))
bindText(app, 'selected.status', find('#status'))
bindAttribute(app, 'selected.status', find('#detail'), 'data-status')

setInterval(() => app.selected?.step(), 1000)
