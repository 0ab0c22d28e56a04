interface Flags {
  split(value: number): readonly { readonly name: string; readonly nick: string; readonly value: number }[]
}

/** `READ | WRITE | 8`: the members that make up `value`, then the bits that no member has. Empty if neither. */
export function spellFlags(flags: Flags, value: number, label: 'name' | 'nick'): string {
  const members = flags.split(value)
  const unnamed = members.reduce((rest, member) => rest & ~member.value, value) >>> 0
  return [...members.map((member) => member[label]), ...(unnamed ? [unnamed] : [])].join(' | ')
}
