// Brings "cellrig.provides" of every built plugin up to date; with --check, fails if one is not.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pluginDirs, ROOT } from './packages.js';

const command = [join(ROOT, 'packages/cli/bin/cellrig.js'), 'manifest', ...process.argv.slice(2), ...pluginDirs()];
process.exitCode = spawnSync(process.execPath, command, { stdio: 'inherit' }).status ?? 1;
