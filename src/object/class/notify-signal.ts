import { ParamSpecParam } from '../../paramspec/references.js'
import { SignalSpec } from '../../signals/signal.js'
import { GType } from '../../types/gtype.js'

/** The one signal that every object has. */
export const notifySignal = Object.assign(
  new SignalSpec({
    params: [new ParamSpecParam({ nullable: false })],
    run: 'first',
    detailed: true,
    noRecurse: true,
    classHandler: 'vfuncNotify',
  }).$declareAs('notify'),
  { ownerType: GType.OBJECT },
)
