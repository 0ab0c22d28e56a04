// Installs the package as a user would, from `npm pack` and from a git URL, and runs the README's example and the
// app in test/package on each install. The git URL gives the last commit, without changes made since.
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { launchChromium } from '../test/support/chromium.js'
import { checkBundles } from './package/browser.js'
import { finishAll, root, run, tool } from './package/commands.js'
import { digestOf, install, installApp, pinned } from './package/install.js'
import { checkLoaders, LOADERS } from './package/loaders.js'
import { checkManual } from './package/manual.js'
import { checkWithoutPeers } from './package/peers.js'
import { checkJavaScript, checkTypeScript } from './package/programs.js'
import { checkSourceMaps } from './package/source-maps.js'
import { checkNewPeers, checkOldPeers } from './package/versions.js'

// Not devDependencies: they are large, and that `node` would replace the user's in every npm script.
const RUNTIMES = { node: '26', bun: '1' }

const browser = await launchChromium()
const scratch = await mkdtemp(join(tmpdir(), 'gobject-ts-'))

async function checkApp(label: string, app: string): Promise<string> {
  await checkJavaScript(app, process.execPath)
  await checkTypeScript(app)
  await checkBundles(app, browser)
  console.log(
    `From ${label}: runs in JavaScript, in TypeScript 5.9 and 7, and bundled in Chromium without eval`,
  )
  return app
}

/** With the tarball's very files, a compiler or a bundler could only do again what it does for those. */
async function checkFromGit(fromTarball: Promise<string>): Promise<void> {
  const app = await installApp(join(scratch, 'git'), `git+${pathToFileURL(root).href}`)
  if ((await digestOf(app)) !== (await digestOf(await fromTarball))) {
    await checkApp('git', app)
    return
  }
  await checkJavaScript(app, process.execPath)
  console.log('From git: runs in JavaScript, and has the same files as the tarball')
}

async function pack(): Promise<string> {
  const name = await run(root, 'npm', 'pack', '--silent', '--pack-destination', scratch)
  return join(scratch, name.trim())
}

async function lint(tarball: string): Promise<void> {
  await run(scratch, tool('publint'), 'run', tarball, '--strict')
  await run(scratch, tool('attw'), tarball, '--profile', 'esm-only', '--no-definitely-typed')
  console.log('publint and @arethetypeswrong/cli find no fault in the tarball')
}

async function checkRuntimes(tarball: Promise<string>, checkedApp: Promise<string>): Promise<void> {
  const runtimes = join(scratch, 'runtimes')
  await install(runtimes, pinned({ ...RUNTIMES, ...LOADERS }))
  const app = await checkedApp
  await checkLoaders(app, await tarball, runtimes)
  console.log("Every entry loads under Yarn Plug'n'Play, Jest 29 and Node without module detection")
  for (const runtime of Object.keys(RUNTIMES)) {
    const executable = join(runtimes, 'node_modules/.bin', runtime)
    await checkJavaScript(app, executable)
    console.log(`Runs on ${runtime} ${(await run(app, executable, '--version')).trim()}`)
  }
}

async function checkPeers(tarball: string): Promise<void> {
  await checkWithoutPeers(join(scratch, 'bare'), tarball)
  console.log('Without the optional peers, every entry that needs none compiles and runs')
  await checkOldPeers(join(scratch, 'old'), tarball)
  await checkNewPeers(join(scratch, 'new'), tarball)
  console.log('It installs beside old peers and Yjs 14, and an entry that cannot use its peer says why')
}

async function checkContents(app: string): Promise<void> {
  await checkManual(app)
  console.log('The links of the installed manual lead somewhere')
  await checkSourceMaps(app, browser)
  console.log('Source maps lead to the TypeScript in Node, in Chromium and in an editor')
}

try {
  const tarball = pack()
  const installed = tarball.then((path) => installApp(join(scratch, 'tarball'), path))
  const app = installed.then((folder) => checkApp('tarball', folder))
  await finishAll([
    tarball.then(lint),
    app.then(checkContents),
    tarball.then(checkPeers),
    checkRuntimes(tarball, app),
    checkFromGit(installed),
  ])
} finally {
  await browser.close()
  await rm(scratch, { recursive: true, force: true })
}
