import type { Command } from '@cellrig/core';

// The name of each image has the board's revision in it, and a station carries only its own.
const forEachImage = (action: string): Command['argv'] => [
  'sh',
  '-c',
  `image() {
    [ -e "$1" ] || { echo "there is no $1: is this a sysmoBTS?" >&2; exit 1; }
    [ -f "$2" ] || { echo "there is no firmware $2" >&2; exit 1; }
    [ $# = 2 ] || { shift; echo "the firmware is there for several revisions: $*" >&2; exit 1; }
    ${action} || exit
  }
  image /dev/fpgadl_par0 /lib/firmware/sysmobts-v?.bit
  image /dev/dspdl_dm644x_0 /lib/firmware/sysmobts-v?.out`,
];

/** Resets the FPGA and then the DSP, by writing their images to their loaders. */
export const LOAD_FIRMWARE = forEachImage('cat "$2" > "$1"');

/** Fails where `LOAD_FIRMWARE` would, and changes nothing. */
export const FIND_FIRMWARE = forEachImage(':');
