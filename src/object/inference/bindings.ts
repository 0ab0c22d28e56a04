// The types that check the options of a binding. Two mistakes are left to run time, because working programs look the
// same: a missing transform, which `registerTransform` can supply from any module, and a missing `bidirectional`, which
// a spread can bring without showing in the type.
import type { BindingOptions } from '../../binding/transforms.js'
import type { ReadableName, ValueAt, WritableName } from './members.js'

/** No value has this type. It puts the advice into the compiler's message. */
interface Fix<Advice> {
  readonly $fix: Advice
}

// What the two properties allow

type OneWayOnly<P, K, Q, L> =
  K extends Exclude<keyof P, WritableName<P>>
    ? { bidirectional?: false | Fix<'the source cannot be written: remove bidirectional'> }
    : L extends Exclude<keyof Q, ReadableName<Q>>
      ? { bidirectional?: false | Fix<'the target cannot be read: remove bidirectional'> }
      : unknown

type BooleansOnly<S, T> = boolean extends S & T
  ? unknown
  : { invertBoolean?: false | Fix<'invertBoolean needs two booleans: use transformTo instead'> }

type OptionsBetween<P, K, Q, L> = BindingOptions<ValueAt<P, K>, ValueAt<Q, L>> &
  OneWayOnly<P, K, Q, L> &
  BooleansOnly<ValueAt<P, K>, ValueAt<Q, L>>

// What the options allow each other

/**
 * Options that contradict each other. As the constraint of `Given`, it makes that the type of the options if they
 * conflict, and `Conflict` itself if not. A test of the options themselves would stay unresolved in generic code.
 */
export type Conflict =
  | { invertBoolean: true; transformTo: object }
  | { invertBoolean: true; transformFrom: object }
  | { bidirectional: false; transformFrom: object }
  | { bidirectional: false; reconcile: true }

/** False for `any`, for a cast to `never`, and for every type without `strictNullChecks`. */
type IsCertain<T> = undefined extends T ? false : [T] extends [never] ? false : true

type Has<Given, Option extends string, Value> =
  Given extends Record<Option, infer Actual extends Value> ? IsCertain<Actual> : false

type InvertsOrTransforms<Given> =
  Has<Given, 'invertBoolean', true> extends false
    ? unknown
    : true extends Has<Given, 'transformTo', object> | Has<Given, 'transformFrom', object>
      ? Fix<'remove invertBoolean, and negate in the transforms'>
      : unknown

type TwoWayIfNeeded<Given> =
  Has<Given, 'bidirectional', false> extends false
    ? unknown
    : true extends Has<Given, 'transformFrom', object> | Has<Given, 'reconcile', true>
      ? Fix<'transformFrom and reconcile need bidirectional: true'>
      : unknown

type Consistent<Given> = Conflict extends Given ? unknown : InvertsOrTransforms<Given> & TwoWayIfNeeded<Given>

/** Always `unknown`. The compiler infers `Given` from the other branch, key by key, so it is never a type parameter. */
type Inferring<Given> = [Given] extends [unknown] ? unknown : { [K in keyof Given]: Given[K] }

/** The options of a binding from property `K` of table `P` to `L` of `Q`. */
export type BindingOptionsFor<P, K, Q, L, Given> = NoInfer<OptionsBetween<P, K, Q, L> & Consistent<Given>> &
  Inferring<Given>
