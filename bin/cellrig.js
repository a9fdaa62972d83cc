#!/usr/bin/env node
// The command of an install from this repository's git URL, which brings the CLI and the demo's plugins bundled.
import { existsSync } from 'node:fs';

// Once cellrig-install has put a CLI beside this package, the lab's plugins share their core with that one.
const beside = new URL('../../@cellrig/cli/package.json', import.meta.url);
const cli = existsSync(beside) ? beside : import.meta.resolve('@cellrig/cli/package.json');
await import(new URL('bin/cellrig.js', cli).href);
