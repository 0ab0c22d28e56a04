/**
 * Where this package departs from GLib on purpose. Each name is that of an allowance in the interpreters,
 * and each program turns the allowances off to show the difference. GLib's side is in the recordings.
 */
export const DIFFERENCES = [
  {
    name: 'pending-detail',
    rule: 'hasHandlers with a detail also counts handlers without one, since the emission would call them',
    program: 'raw on0000049 has001',
    ours: 'has1 | 000 000 000 000 h0 s4 t4',
  },
  {
    name: 'first-after-restart',
    rule: 'isFirst stays false after a restart, since the total is kept',
    program: 'raw class00 emit030/emit030',
    ours: 'c0@0:30l0 [ =0 ] first0 c0@0:30l0 [ =0 ] sum1 c0@0:30l0 sum3 =3 | 000 000 000 000 s4 t4',
  },
  {
    name: 'unheard-restart',
    rule: 'emitting a no-recurse signal restarts it even while it has no handler, as only g_signal_emitv does',
    program: 'raw on0070040 emit070/off0 emit070 on1070049',
    ours: 'h0@0:70f0 [ =0 ] h1@0:70f0 =2 | 000 000 000 000 h1 s4 t4',
  },
  {
    name: 'late-hook',
    rule: 'a hook added by a hook waits for the next emission, so one that re-arms itself cannot hang',
    program: 'raw hook1000 emit000/hook2009',
    ours: 'c0@0:00f0 k1@0:00f0 [ ] | 000 000 000 000 s4 t4',
  },
  {
    name: 'unbound-write',
    rule: 'a binding that its own transform ends writes nothing, since unbinding takes effect at once',
    program: 'raw bind000100010 set003/unbind0',
    ours: 'c0@0:91f3 t0:3 [ ] | 300 000 000 000 s4 t4',
  },
  {
    name: 'idle-unbind',
    rule: 'a SignalGroup with no target announces no unbinding, so that onBind and onUnbind pair up',
    program: 'raw target0 target4 target1',
    ours: 'bound0 unbound bound1 | 000 000 000 000 s4 t1',
  },
  {
    name: 'member-order',
    rule: 'a BindingGroup keeps its order when a target goes, where GLib moves the last binding into the gap',
    program: 'raw follow010009 follow020019 follow030019 dispose1 source0',
    ours: 'f1:0 c0@2:91f1 f2:0 c0@3:91f1 | 000 - 100 100 s0 t4',
  },
  {
    name: 'destroy-order',
    rule: 'qdata is destroyed oldest first, where GLib moves the last entry into each gap',
    program: 'raw put0019 put0129 put0239 drop00 dispose0',
    ours: 'free1 free2 free3 | - 000 000 000 s4 t4',
  },
  {
    name: 'early-destroy',
    rule: 'disposal destroys qdata at once, since there is no last reference to wait for',
    program: 'raw put0019 class00 emit000/dispose0',
    ours: 'c0@0:00f0 [ free1 ] | - 000 000 000 s4 t4',
  },
  {
    name: 'disposal-order',
    rule: 'onDispose callbacks run oldest first, where GLib moves the last weak reference into each gap',
    program: 'raw target0 watch09 watch09 target4 dispose0',
    ours: 'bound0 unbound gone0 gone1 | - 000 000 000 s4 t4',
  },
  {
    name: 'disposal-order',
    rule: 'onDispose callbacks run after the bindings have ended, so no binding writes to a disposed object',
    program: 'raw watch00 bind010000009 dispose0/set105',
    ours: 'gone0 [ c0@1:91f5 ] | - 500 000 000 s4 t4',
  },
]
