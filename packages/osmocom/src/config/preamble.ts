import type { Context } from '@cellrig/core';
import { osmocomSection } from '../schemas.js';
import { cfg, type Config } from './config.js';

/** How every config begins: the log on stderr, and VTY and CTRL on the program's own address. */
export function preamble(context: Context, addr: string, hasCtrl: boolean): Config {
  // The lctrl category would repeat each poll, and the keys that subscribers are added with.
  return cfg`
    log stderr
     logging filter all 1
     logging color 0
     logging print category 1
     logging print category-hex 0
     logging print level 1
     logging print file basename last
     logging print extended-timestamp 1
     logging level set-all ${context.config(osmocomSection).log_level}
     logging level lctrl error
    line vty
     no login
     bind ${addr}
    ${
      hasCtrl &&
      cfg`
        ctrl
         bind ${addr}
      `
    }
  `;
}
