/**
 * A script that stands in for a variant of osmo-bts that needs hardware, beside osmo-bts-virtual in an archive's
 * `bin/`. It prints its arguments, and runs the real osmo-bts-virtual on its config less the hardware's own lines.
 */
export const OSMO_BTS_STAND_IN = `#!/bin/sh
real=\${0%/*}/osmo-bts-virtual
[ "$1" != --version ] || exec "$real" --version
echo "stand-in for \${0##*/}: $*"
grep -v -e '^ *octphy ' -e '^ *trx-calibration-path ' "$2" > virtual.cfg
exec "$real" -c virtual.cfg
`;
