// Services for a shop: one printer for the program, one cart for each request, and a mailer for some.
import { GInterface, GObject, param } from 'gobject-ts'
import { Container, inject, injectAll } from 'gobject-ts/inject'

abstract class Receipt extends GInterface.with({}) {
  abstract send(text: string): void
}

class PrintedReceipt extends GObject.with({ implements: [Receipt] }) {
  override send(text: string): void {
    console.log(`printed: ${text}`)
  }
}

class MailedReceipt extends GObject.with({ properties: { address: param.string() }, implements: [Receipt] }) {
  override send(text: string): void {
    console.log(`mailed to ${this.address}: ${text}`)
  }
}

class Cart extends GObject.with({ properties: { cents: param.uint() } }) {}

class Checkout extends GObject {
  readonly #cart = inject(Cart)
  readonly #receipts = injectAll(Receipt)

  pay(): void {
    for (const receipt of this.#receipts) receipt.send(`${this.#cart.cents} cents paid`)
  }
}

const container = new Container()
container.registerSingleton(PrintedReceipt).as(Receipt)
container.registerScoped(Cart)
container.registerTransient(Checkout)

function serve(cents: number, address?: string): void {
  using request = container.createScope()
  if (address) request.registerInstance(new MailedReceipt({ address })).as(Receipt)
  const cart = request.resolve(Cart)
  cart.cents = cents
  cart.onDispose(() => console.log('cart closed'))
  request.resolve(Checkout).pay()
}

serve(450)
serve(1200, 'orders@example.com')
container.dispose()
