// A kind of property of your own: fractions, stored in lowest terms and compared by value.
import { defineBoxed, GObject, GType, ParamSpec, param, registerTransform } from 'gobject-ts'
import { ValidationError, type ParamOptions } from 'gobject-ts'

type Fraction = readonly [numerator: number, denominator: number]

const FractionType = defineBoxed('Fraction', {
  is: (value): value is Fraction =>
    Array.isArray(value) && value.length === 2 && value.every(Number.isSafeInteger) && value[1] > 0,
})

const gcd = (a: number, b: number): number => (b === 0 ? Math.abs(a) : gcd(b, a % b))
const spell = (fraction: Fraction): string => fraction.join('/')
// Bigints, because the cross products of safe integers need not be safe.
const order = ([a, b]: Fraction, [c, d]: Fraction): number =>
  Math.sign(Number(BigInt(a) * BigInt(d) - BigInt(c) * BigInt(b)))

class ParamSpecFraction extends ParamSpec<Fraction> {
  readonly min: Fraction
  readonly max: Fraction

  constructor(min: Fraction, max: Fraction, options?: ParamOptions<Fraction>) {
    super(FractionType.gtype, options)
    this.min = min
    this.max = max
  }

  get expectation(): string {
    return `a fraction from ${spell(this.min)} to ${spell(this.max)}`
  }

  protected holds(value: unknown): boolean {
    return FractionType.is(value)
  }

  protected zero(): Fraction {
    return this.nearest([0, 1]) as Fraction
  }

  protected override allows(value: Fraction): boolean {
    return this.nearest(value) === value
  }

  protected override nearest(value: unknown): unknown {
    if (!FractionType.is(value)) return value
    return order(value, this.min) < 0 ? this.min : order(value, this.max) > 0 ? this.max : value
  }

  protected override own([numerator, denominator]: Fraction): Fraction {
    const divisor = gcd(numerator, denominator)
    return Object.freeze([numerator / divisor, denominator / divisor] as const)
  }

  protected override same(a: Fraction, b: Fraction): boolean {
    return order(a, b) === 0
  }

  override compare(a: Fraction, b: Fraction): number {
    return order(a, b)
  }
}

// Lets a fraction be bound to any string property.
registerTransform(FractionType.gtype, GType.STRING, spell)

class Video extends GObject.with({
  properties: { frameRate: new ParamSpecFraction([1, 1], [120, 1], { default: [25, 1] }) },
}) {}
class Label extends GObject.with({ properties: { text: param.string() } }) {}

const video = new Video()
const label = new Label()
label.connect('notify::text', () => console.log(`${label.text} frames a second`))
video.bindProperty('frameRate', label, 'text')

video.frameRate = [50, 2] // The same value, so nothing is printed.
video.frameRate = [60_000, 2002]
try {
  video.frameRate = [240, 1]
} catch (error) {
  if (!(error instanceof ValidationError)) throw error
  console.log(error.message)
}
