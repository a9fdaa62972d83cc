// The programs announce their command ports in /tmp/UERANSIM.proc-table, under names that two runs can share. Each
// gets a /tmp of its own instead, where that table is a directory beside its config. All else in /tmp stays within
// reach through a descriptor, since the trial or a preloaded library may lie there.
const INSIDE = `set -e
exec 9</tmp
preload=$LD_PRELOAD
unset LD_PRELOAD
mount --no-mtab -t tmpfs cellrig /tmp
find /proc/self/fd/9/ -mindepth 1 -maxdepth 1 ! -name UERANSIM.proc-table -exec ln -s -t /tmp {} +
ln -s /proc/self/cwd/proc-table /tmp/UERANSIM.proc-table
export LD_PRELOAD="$preload"
exec "$@"`;

// nr-ue makes no tunnel unless its effective user is root. With the real user left as it is, that user can stop it.
const OUTSIDE = `inside=$1 who=$2 user=$(id -u)
shift 2
mkdir -p proc-table
if [ "$user" = 0 ] || { [ "$who" = anyone ] && unshare --mount true 2>/dev/null; }; then exec unshare --mount sh -c "$inside" sh "$@"
elif [ "$who" = anyone ]; then exec unshare --map-root-user --mount sh -c "$inside" sh "$@"
elif sudo -n unshare --version >/dev/null 2>&1; then exec sudo -n unshare --mount sh -c "$inside" sh setpriv --ruid "$user" "$@"; fi
echo "nr-ue makes tunnels only as root, and $(id -un) is not root and has no sudo without a password" >&2
exit 1`;

/** The command that runs `argv` with a /tmp of its own. Those with one working directory share the table. */
export const withPrivateTmp = (argv: readonly string[], who: 'root' | 'anyone'): string[] => [
  ...['sh', '-c', OUTSIDE, 'sh', INSIDE, who],
  ...argv,
];
