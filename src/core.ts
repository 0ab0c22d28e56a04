export { GObjectError, type ErrorCode } from './base/errors.js'
export type { AbortSignalLike } from './base/lifetime.js'
export { SKIP } from './base/skip.js'

export { registerTransform } from './types/conversions.js'
export { defineBoxed, defineEnum, defineFlags, enumerationOf } from './types/define.js'
export type { BoxedType, EnumType, FlagsType } from './types/define.js'
export type { Enumeration, EnumMember } from './types/enumeration.js'
export type { FlagSet } from './types/flag-set.js'
export { GType } from './types/type-events.js'
export { quark, quarkToString, type Quark } from './types/quark.js'
export type { VariantType } from './types/variant-type.js'

export { ParamSpecValueArray } from './paramspec/array.js'
export { ParamSpecBoolean } from './paramspec/boolean.js'
export { ParamSpecDate } from './paramspec/date.js'
export { ParamSpecDay } from './paramspec/day.js'
export { ParamSpecEnum, ParamSpecFlags } from './paramspec/enums.js'
export * as param from './paramspec/factories.js'
export { ParamFlags } from './paramspec/flags.js'
export type { Marked, ValueOf, VariantData } from './paramspec/inference.js'
export {
  ParamSpecChar,
  ParamSpecDouble,
  ParamSpecFloat,
  ParamSpecInt,
  ParamSpecInt64,
  ParamSpecLong,
  ParamSpecNumeric,
  ParamSpecUChar,
  ParamSpecUInt,
  ParamSpecUInt64,
  ParamSpecULong,
} from './paramspec/numbers.js'
export { ParamSpecOverride } from './paramspec/override.js'
export type { ParamOptions } from './paramspec/options.js'
export { ParamSpec } from './paramspec/paramspec.js'
export { ParamSpecRecord, type RecordOf } from './paramspec/record.js'
export { ParamSpecRef } from './paramspec/ref.js'
export {
  ParamSpecBoxed,
  ParamSpecGType,
  ParamSpecObject,
  ParamSpecParam,
  ParamSpecPointer,
} from './paramspec/references.js'
export type { ClassOf } from './paramspec/references.js'
export { ParamSpecSchema, type DataSchema } from './paramspec/schema.js'
export { ParamSpecString, ParamSpecUnichar } from './paramspec/text.js'
export { ValidationError } from './paramspec/validation-error.js'
export { ParamSpecVariant } from './paramspec/variant.js'

export { accumulators, type Accumulator, type InvocationHint } from './signals/accumulators.js'
export type { HandlerId } from './signals/handlers.js'
export { signal, type SignalSpec } from './signals/signal.js'

export { BindingGroup } from './binding/composite/binding-group.js'
export { Binding } from './binding/binding.js'
export type { ConnectOptions, EndOptions } from './object/instance/connection.js'
export { bindMany, bindPath } from './binding/composite/bind-sources.js'
export { SignalGroup } from './binding/composite/signal-group.js'
export type { BindingOptions } from './binding/transforms.js'

export { computed, type Computed } from './tracking/computed.js'

export { emissions, nextEmission } from './object/adapters/awaiting.js'
export { effect, untracked } from './object/adapters/effect.js'
export { batch } from './transaction/batch.js'
export { RuleError } from './rules/rule-error.js'
export { transaction } from './transaction/transaction.js'
export { GInterface } from './object/ginterface.js'
export { GObject } from './object/gobject.js'
export type { ConstructProps, Declared, Derived, PropertyName } from './object/inference/members.js'
export type { Path, PathValue } from './object/inference/paths.js'
export { classOf, createObject } from './object/class/lookup.js'
export { toEmitter } from './object/adapters/to-emitter.js'
