import { accessSync, constants } from 'node:fs';

/** A user namespace grants no access to devices, so the user needs it outside. Debian gives it to everyone. */
export function whyNoTunnels(): string | undefined {
  try {
    accessSync('/dev/net/tun', constants.R_OK | constants.W_OK);
    return undefined;
  } catch {
    return 'access to /dev/net/tun (as root: modprobe tun; chmod 666 /dev/net/tun)';
  }
}
