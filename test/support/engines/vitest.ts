// What `import … from 'vitest'` gives outside Node: Vitest's own parts, without those that need its server.
import {
  ASYMMETRIC_MATCHERS_OBJECT,
  chai,
  customMatchers,
  GLOBAL_EXPECT,
  JestAsymmetricMatchers,
  JestChaiExpect,
  JestExtend,
  setState,
} from '@vitest/expect'
import { getCurrentTest } from '@vitest/runner'
import { fn, restoreAllMocks, spyOn } from '@vitest/spy'
import { needsNode } from './needs-node.js'

export {
  afterAll,
  afterEach,
  beforeAll,
  beforeEach,
  describe,
  it,
  onTestFinished,
  test,
} from '@vitest/runner'

for (const plugin of [JestExtend, JestChaiExpect, JestAsymmetricMatchers]) chai.use(plugin)

export function expect(value, message) {
  const test = getCurrentTest()
  return test ? chai.expect(value, message).withTest(test) : chai.expect(value, message)
}

Object.assign(expect, chai.expect, globalThis[ASYMMETRIC_MATCHERS_OBJECT], {
  soft: (value, message) => expect(value, message).withContext({ soft: true }),
  unreachable: (message = 'This line should not be reached') => chai.assert.fail(message),
})
globalThis[GLOBAL_EXPECT] = expect
setState({}, expect)
chai.expect.extend(expect, customMatchers)

export const vi = {
  fn,
  spyOn,
  restoreAllMocks,
  doMock: () => needsNode('vi.doMock'),
  resetModules: () => needsNode('vi.resetModules'),
}
