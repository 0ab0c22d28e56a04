import { refuseArgument } from '../../../base/arguments.js'
import { fail } from '../../../base/errors.js'
import { unknownName } from '../../../base/names.js'
import { GObject } from '../../../core.js'
import { ListModel } from '../../../list/index.js'
import { mappingOf, type Member } from '../class-mapping.js'

/** The members of `root` that the option `only` names, as copies that are written at any value. */
export function chosenMembers(root: unknown, names: readonly string[]): Member[] {
  if (!(root instanceof GObject) || root instanceof ListModel)
    refuseArgument('A save with "only"', 'a GObject that is no list', root)
  const mapping = mappingOf(root.gtype)
  const chosen = names.map((name) => {
    const member = mapping.findProperty(name)
    const keys = mapping.members.map(({ key }) => key)
    if (!member) fail('unknown-property', `${root.gtype.name} has no property ${unknownName(name, keys)}`)
    if (!mapping.readable.includes(member))
      fail(
        'invalid-argument',
        `The option "only" names ${root.gtype.name}.${member.key}, which is never saved`,
      )
    return member
  })
  return mapping.readable
    .filter((member) => chosen.includes(member))
    .map((member) => ({ ...member, hasFixedDefault: false }))
}
