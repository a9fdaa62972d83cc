#!/usr/bin/env node
// Installs the CLI and plugins into a lab, from a checkout or from an install of this repository's git URL.
import { main } from '../tools/install/main.js';

main(process.argv.slice(2));
