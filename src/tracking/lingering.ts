// Waking and falling asleep cost as much as a value has dependencies. If a total slept after each of its rows
// had read it, the rows would take quadratic time. So the latest values to lose their readers stay awake a little.

interface Sleeper {
  fallAsleep(): void
}

/** Bounds what a long synchronous run keeps alive. */
const MOST_LINGERING = 256

const lingering: (Sleeper | undefined)[] = []
let next = 0

/** Puts `sleeper` to sleep in a microtask, or sooner if many follow. */
export function linger(sleeper: Sleeper): void {
  if (lingering.length === 0) void Promise.resolve().then(endLingering)
  const oldest = lingering[next]
  lingering[next] = sleeper
  next = (next + 1) % MOST_LINGERING
  if (oldest !== sleeper) oldest?.fallAsleep()
}

function endLingering(): void {
  next = 0
  for (const sleeper of lingering.splice(0)) sleeper?.fallAsleep()
}
