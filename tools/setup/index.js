// usage: node tools/setup/index.js demo|test|prepare|build [ARGUMENTS...]
//
// Takes a fresh checkout to a running demo or test suite, and skips each step that is done already.
// It runs before there is a node_modules, so it uses nothing but Node.
import { fileURLToPath } from 'node:url';
import { installMissing } from './apt.js';
import { handOver, run, SetupError } from './commands.js';
import { requireUserNamespaces } from './namespaces.js';
import { DEMO_PACKAGES, TEST_PACKAGES } from './packages.js';
import { build, installDependencies } from './workspace.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const cellrig = [process.execPath, `${root}node_modules/.bin/cellrig`];

/** @param {string | undefined} goal @param {string[]} args @returns {Promise<number>} */
async function main(goal, args) {
  if (goal !== 'demo' && goal !== 'test' && goal !== 'prepare' && goal !== 'build')
    throw new SetupError('usage: node tools/setup/index.js demo|test|prepare|build [ARGUMENTS...]');
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19))
    throw new SetupError(`cellrig needs Node 20.19 or later, and this is ${process.versions.node}`);

  if (goal !== 'build') {
    installMissing(goal === 'demo' ? DEMO_PACKAGES : [...DEMO_PACKAGES, ...TEST_PACKAGES]);
    requireUserNamespaces();
  }
  installDependencies(root);
  build(root);
  if (goal === 'build') return 0;
  if (goal === 'demo') return handOver([...cellrig, 'demo', ...(args.length > 0 ? args : ['-s', 'sms'])]);

  // The demo does this by itself. Tests should not spend their time limit on a download.
  run([...cellrig, 'trial', 'cached'], { stdio: ['ignore', 'ignore', 'inherit'] });
  return goal === 'test' ? handOver(['npm', 'run', '--silent', 'jest', '--', ...args], root) : 0;
}

try {
  process.exitCode = await main(process.argv[2], process.argv.slice(3));
} catch (error) {
  // A failed system call, such as in a checkout that is another user's, names its file and cause.
  if (!(error instanceof SetupError || (error instanceof Error && 'syscall' in error))) throw error;
  console.error(`setup: ${error.message}`);
  process.exitCode = 2;
}
