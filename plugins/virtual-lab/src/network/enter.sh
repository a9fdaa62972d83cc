# usage: enter.sh PARENT_PID PATH ADDRESS/PREFIX [LIBRARY_TO_PRELOAD...] -- COMMAND...
# Sets up the new network and mount namespaces that it is started in, and becomes COMMAND.
set -e
parent=$1 PATH=$2 address=$3
shift 3
trap 'echo "cellrig demo: cannot set up the private network" >&2; exit 2' EXIT

# The parent-death signal covers only a parent that was still alive when it was set.
[ "$PPID" = "$parent" ]

# On lo, every address of the prefix is local. The virtual radio is multicast.
ip -batch - <<END
link set lo up multicast on
address add $address dev lo
route add 224.0.0.0/4 dev lo
END

# A /run of its own lets "ip netns add" work for any user, and takes the names along when the lab ends.
# Users keep files in two parts of the old one.
exec 3</run
mount --no-mtab -t tmpfs -o mode=755 cellrig /run
mkdir -p /run/netns /run/lock /run/cellrig/state
for kept in user media; do
  if [ -d /proc/self/fd/3/$kept ]; then
    mkdir /run/$kept
    mount --no-mtab --no-canonicalize --rbind /proc/self/fd/3/$kept /run/$kept
  fi
done
exec 3<&-

while [ "$1" != -- ]; do
  library=$1
  shift
  # LD_PRELOAD has no way to quote its separators.
  case $library in *[\ :]*)
    ln -s "$library" /run/cellrig/
    library=/run/cellrig/${library##*/}
    ;;
  esac
  export LD_PRELOAD="${LD_PRELOAD:+$LD_PRELOAD:}$library"
done
shift

# A build with AddressSanitizer otherwise refuses to start behind a preloaded library.
export ASAN_OPTIONS="verify_asan_link_order=0${ASAN_OPTIONS:+:$ASAN_OPTIONS}" PATH
exec "$@"
