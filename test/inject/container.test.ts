import { GInterface, GObject } from 'gobject-ts'
import { Container, inject, injectAll, Scope } from 'gobject-ts/inject'
import { describe, expect, test } from 'vitest'
import { codeOf, thrownBy, throwing } from '../signals/fixtures.js'

class Sink extends GInterface.with({}) {}
class File extends GObject.with({ implements: [Sink] }) {}
class Screen extends GObject.with({ implements: [Sink] }) {}
class Logger extends GObject {
  sinks = injectAll(Sink)
}
class App extends GObject {
  logger = inject(Logger)
}

const names = (objects) => objects.map((object) => object.gtype.name)

test.each([
  ['registerTransient', 3],
  ['registerScoped', 2],
  ['registerSingleton', 1],
])('%s makes %i objects for three requests in two scopes', (register, count) => {
  const container = new Container()
  container[register](File).as(Sink)
  const [one, two] = [container.createScope(), container.createScope()]
  expect(new Set([one.resolve(File), one.resolve(Sink), two.resolve(File)]).size).toBe(count)
})

test('fields get their dependencies; the last registration wins, and resolveAll keeps the order', () => {
  const container = new Container()
  container.registerSingleton(File).as(Sink).as(Sink)
  container.registerInstance(new Screen()).as(Sink)
  container.registerTransient(Logger)
  container.registerTransient(App)
  expect(names(container.resolve(App).logger.sinks)).toEqual(['File', 'Screen'])
  expect(container.resolve(Sink)).toBeInstanceOf(Screen)
})

test('local registrations win, come first, and are unseen by other scopes and by singletons', () => {
  const container = new Container()
  const scope = container.createScope()
  scope.registerSingleton(Screen).as(Sink)
  container.registerSingleton(File).as(Sink)
  container.registerSingleton(Logger)
  expect(scope.resolve(Sink)).toBeInstanceOf(Screen)
  expect(names(scope.resolveAll(Sink))).toEqual(['Screen', 'File'])
  expect(names(scope.resolve(Logger).sinks)).toEqual(['File'])
  const others = [scope.createScope(), container.createScope(), container]
  expect([scope, ...others].map((each) => each.isRegistered(Screen))).toEqual([true, false, false, false])
})

test('the container and the current scope can be resolved, and a factory gets the scope', () => {
  const container = new Container()
  const seen = []
  container.registerScoped(Sink, (scope) => (seen.push(scope, inject(Scope), inject(Container)), new File()))
  const scope = container.createScope().createScope()
  scope.resolve(Sink)
  expect(seen.map((each) => [scope, container].indexOf(each))).toEqual([0, 0, 1])
  expect(scope.isRegistered(Scope)).toBe(true)
})

describe('errors', () => {
  test('an unregistered type is named with the chain that needs it', () => {
    const container = new Container()
    container.registerTransient(App)
    expect(thrownBy(() => container.resolve(App))).toMatchObject({
      code: 'unregistered-service',
      message: 'No service is registered as Logger (App → Logger)',
    })
    expect(container.resolveAll(Sink)).toEqual([])
  })

  test.each([(scope) => scope, (scope) => scope.createScope()])(
    'a cycle shows its whole chain: %#',
    (next) => {
      const container = new Container()
      container.registerTransient(App)
      container.registerTransient(Logger)
      container.registerTransient(Sink, (scope) => next(scope).resolve(Logger))
      expect(thrownBy(() => container.resolve(App))).toMatchObject({
        code: 'dependency-cycle',
        message: 'Services depend on each other: App → Logger → Sink → Logger',
      })
    },
  )

  test('a singleton cannot depend on a scoped service, even through a transient or one that exists', () => {
    const container = new Container()
    container.registerSingleton(App)
    container.registerTransient(Logger)
    container.registerScoped(File).as(Sink)
    const scope = container.createScope()
    container.registerSingleton(Screen, () => scope.resolve(File))
    scope.resolve(File)
    expect(thrownBy(() => scope.resolve(App))).toMatchObject({
      code: 'scope-mismatch',
      message: 'The singleton App would outlive the scoped File (App → Logger → File)',
    })
    expect(codeOf(() => scope.resolve(Screen))).toBe('scope-mismatch')
    expect(codeOf(() => container.resolve(File))).toBe('scope-mismatch')
  })

  test('a factory that throws leaves the container usable, and inject closed', () => {
    const container = new Container()
    let attempts = 0
    container.registerSingleton(File, () => (attempts++ ? new File() : throwing(new Error('busy'))()))
    expect(() => container.resolve(File)).toThrow('busy')
    expect(codeOf(() => new App())).toBe('not-resolving')
    expect(container.resolve(File)).toBe(container.resolve(File))
  })

  test('wrong registrations are refused', () => {
    const container = new Container()
    expect(() => container.registerTransient(App).as(Sink)).toThrow('App is no Sink')
    expect(container.isRegistered(Sink)).toBe(false)
    expect(codeOf(() => container.registerScoped(Sink))).toBe('abstract-type')
    expect(() => container.registerScoped(Date)).toThrow('a GObject class or interface')
    expect(() => new Scope()).toThrow('createScope()')
    container.registerTransient(File, async () => new File())
    expect(() => container.resolve(File)).toThrow('got an instance of Promise')
  })
})

describe('disposal', () => {
  function setUp() {
    const log = []
    const logged = (Class) => () => {
      const object = new Class()
      object.onDispose(() => log.push(object.gtype.name))
      return object
    }
    const container = new Container()
    container.registerSingleton(File, logged(File)).as(Sink)
    container.registerInstance(logged(Screen)()).as(Sink)
    container.registerTransient(Logger, logged(Logger))
    container.registerScoped(App, logged(App))
    return { container, log, scope: container.createScope() }
  }

  test('a scope disposes what it made in reverse order, and leaves singletons and instances', () => {
    const { container, scope, log } = setUp()
    scope.resolve(App)
    scope.dispose()
    expect(log.splice(0)).toEqual(['App', 'Logger'])
    expect(codeOf(() => scope.resolve(File))).toBe('disposed')
    container.dispose()
    expect(log).toEqual(['File'])
  })

  test('the container disposes its open scopes before its singletons', () => {
    const { container, scope, log } = setUp()
    scope.createScope().resolve(App)
    container.dispose()
    expect([log, scope.isDisposed]).toEqual([['App', 'Logger', 'File'], true])
  })

  test('a scope does not dispose what its factory only handed on', () => {
    const { scope, log } = setUp()
    scope.registerScoped(GObject, () => inject(File))
    scope.registerScoped(Sink, () => inject(Screen))
    expect(names([scope.resolve(GObject), scope.resolve(Sink)])).toEqual(['File', 'Screen'])
    scope.dispose()
    expect(log).toEqual([])
  })

  test('one service that throws does not keep the others alive, and it can still use them', () => {
    const { scope, log } = setUp()
    scope.resolve(App).onDispose(() => throwing(new Error(scope.resolve(File).gtype.name))())
    expect(() => scope.dispose()).toThrow('File')
    expect(log).toEqual(['App', 'Logger'])
  })

  test('a service whose factory disposed the scope is disposed too', () => {
    const { scope } = setUp()
    const late = new File()
    scope.registerScoped(File, () => (scope.dispose(), late))
    expect([codeOf(() => scope.resolve(File)), late.isDisposed]).toEqual(['disposed', true])
  })
})

test('registerInstance takes an object, not its class', () => {
  expect(codeOf(() => new Container().registerInstance(File))).toBe('invalid-argument')
})

test("a singleton's factory may use the scoped services of another container", () => {
  const [outer, inner] = [new Container(), new Container()]
  inner.registerScoped(File)
  const scope = inner.createScope()
  outer.registerSingleton(File, () => scope.resolve(File))
  expect(outer.resolve(File)).toBe(scope.resolve(File))
})
