# usage: guest.sh DIR NODE CELLRIG TRIAL SOCKET_CHECKS
# The guest's init. It leaves logs and exit statuses in DIR, and halts.
dir=$1 node=$2 cellrig=$3 trial=$4 sockets=$5
export PATH=/usr/sbin:/usr/bin:/sbin:/bin HOME="$dir" CELLRIG_CACHE_DIR="$dir/cache"

mount --no-mtab -t proc proc /proc
mount --no-mtab -t sysfs sysfs /sys
mount --no-mtab -t tmpfs tmpfs /run
ln -s /proc/self/fd /dev/fd

# The module is left for the demo to load, as on any machine where nothing has used SCTP yet.
mkdir /run/lib
ln -s /usr/lib/uml/modules /run/lib/modules
printf '#!/bin/sh\nexec /sbin/modprobe -d /run "$@"\n' >/run/modprobe
chmod +x /run/modprobe
echo /run/modprobe >/proc/sys/kernel/modprobe

cd "$dir"
{
  "$node" "$cellrig" demo "$trial" -s bringup --out "$dir"
  echo $? >demo.status
} 2>&1 | tee demo.log

ip link set lo up
python3 "$sockets"
echo $? >sockets.status

sync
echo o >/proc/sysrq-trigger
sleep 60
