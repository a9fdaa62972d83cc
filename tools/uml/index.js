// usage: node tools/uml/index.js
//
// Proves the demo on a kernel's own SCTP where this machine has none: boots user-mode-linux on this machine's files,
// runs the suite bringup there, and looks for a real SCTP handshake in its captures.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { installMissing } from '../setup/apt.js';
import { run, SetupError } from '../setup/commands.js';

/** @param {string} path */
const here = (path) => fileURLToPath(new URL(path, import.meta.url));
/** @param {string} text */
const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

const GUEST_LIMIT = '15m';

/** @param {string} dir where the guest leaves its results */
function boot(dir) {
  const cellrig = here('../../node_modules/.bin/cellrig');
  const trial = execFileSync(process.execPath, [cellrig, 'trial', 'cached'], { encoding: 'utf8' }).trim();
  const sockets = here('../../plugins/virtual-lab/src/network/fixtures/sockets.py');
  const guest = ['/bin/sh', here('guest.sh'), dir, process.execPath, cellrig, trial, sockets];
  writeFileSync(join(dir, 'init'), `#!/bin/sh\nexec ${guest.map(quoted).join(' ')}\n`, { mode: 0o755 });

  const kernel = [
    'mem=1G',
    'rootfstype=hostfs',
    'rw',
    `init=${dir}/init`,
    `uml_dir=${dir}`,
    'con=null',
    'con0=null,fd:1',
    'quiet',
  ];
  // The kernel signals its whole process group when it halts, and timeout gives it one of its own.
  spawnSync('timeout', [GUEST_LIMIT, 'linux.uml', ...kernel], { stdio: ['ignore', 'inherit', 'inherit'] });
}

/** @param {string} dir @returns {[claim: string, holds: boolean][]} */
function findings(dir) {
  /** @param {string} name */
  const text = (name) => (existsSync(join(dir, name)) ? readFileSync(join(dir, name), 'utf8') : '');
  const lastRun = join(dir, 'last_run/');
  const pcaps = existsSync(lastRun)
    ? readdirSync(lastRun, { recursive: true, encoding: 'utf8' }).filter((file) => /\.pcap(ng)?$/.test(file))
    : [];
  /** @param {string} filter */
  const captured = (filter) =>
    pcaps.some((file) => spawnSync('tshark', ['-r', lastRun + file, '-Y', filter]).stdout.length > 0);
  return [
    ["the fallback's socket checks pass on the kernel's sockets", text('sockets.status') === '0\n'],
    ["the demo chose the kernel's SCTP", text('demo.log').includes("SCTP: the kernel's")],
    ['bringup passed', text('demo.status') === '0\n'],
    // The fallback repeats DATA chunks only.
    ['a capture has the COOKIE ACK of an SCTP handshake', captured('sctp.chunk_type == 11')],
    ['a capture has BSSAP over SCTP', captured('sctp && bssap')],
  ];
}

try {
  run([process.execPath, here('../setup/index.js'), 'prepare']);
  installMissing(['kmod', 'user-mode-linux']);
} catch (error) {
  if (!(error instanceof SetupError)) throw error;
  console.error(error.message);
  process.exit(2);
}

const dir = mkdtempSync(join(tmpdir(), 'cellrig-uml-'));
boot(dir);
const results = findings(dir);
for (const [claim, holds] of results) console.log(`${holds ? 'ok    ' : 'FAILED'} ${claim}`);
if (results.every(([, holds]) => holds)) rmSync(dir, { recursive: true });
else {
  console.log(`The guest's files are in ${dir}`);
  process.exitCode = 1;
}
