#!/usr/bin/env node
// The command of an install from this repository's git URL, which brings the CLI and the demo's plugins bundled.
await import(new URL('bin/cellrig.js', import.meta.resolve('@cellrig/cli/package.json')).href);
