import { basename } from 'node:path';
import type { Context } from '@cellrig/core';
import { serveDataModem, type AtPort } from '@cellrig/handset/at';
import { launchOfono } from './ofono-daemon.js';
import type { OfonoService, ServiceConf } from './ofono-driver.js';
import { createHandset } from './ofono-handset.js';

/** Of oFono's drivers for USB sticks, the one that has a flight mode and sends no command of a vendor's. */
const DRIVER = 'linktop';

// oFono speaks PPP only to modems that udev has found. So it gets a /sys with nothing but one stick, whose interfaces 1
// and 3 are serial ports, as that driver expects.
const PLUG_IN = `
mount -t tmpfs none /sys
mkdir -p /sys/bus/usb /sys/class/tty
describe() {
  dir=$1 subsystem=$2
  shift 2
  mkdir -p "$dir"
  ln -s "/sys/$subsystem" "$dir/subsystem"
  printf '%s\\n' "$@" > "$dir/uevent"
}
port() {
  describe "$STICK/$1" bus/usb DEVTYPE=usb_interface INTERFACE=2/2/1
  describe "$STICK/$1/ttyACM$1" class/tty "DEVNAME=$2" ID_BUS=usb "ID_USB_INTERFACE_NUM=0$1"
  ln -rs "$STICK/$1/ttyACM$1" /sys/class/tty/
}
describe "$STICK" bus/usb DEVTYPE=usb_device DEVNAME=bus/usb/001/002 OFONO_DRIVER=${DRIVER}
port 1 "$CONTROL_PORT"
port 3 "$DATA_PORT"`;

/** Resolves to the path of a pseudo-terminal that leads to the port. */
async function serialPort(context: Context, name: string, front: AtPort): Promise<string> {
  context.defer(() => front.close());
  const argv = ['socat', '-d', '-d', 'PTY,rawer', `TCP4:127.0.0.1:${front.port},nodelay`];
  const socat = await context.launch({ name: `socat_${name}`, argv });
  const [path] = await socat.waitForOutput(/(?<=PTY is )\S+/);
  return path;
}

/** A software handset that an ofonod of its own takes for a USB stick, with one port for commands and one for PPP. */
export default async function startService(context: Context, conf: ServiceConf): Promise<OfonoService> {
  const { phone, debug } = createHandset(context, conf);
  const name = basename(conf.path);
  const fronts = await serveDataModem(phone, debug);
  const [control, data] = await Promise.all([
    serialPort(context, `${name}_control`, fronts.control),
    serialPort(context, `${name}_data`, fronts.data),
  ]);
  const { busAddress } = await launchOfono(context, name, {
    plugins: ['udevng', DRIVER],
    mounts: PLUG_IN,
    // libudev otherwise insists on the kernel's own sysfs.
    env: { STICK: conf.path, CONTROL_PORT: control, DATA_PORT: data, SYSTEMD_DEVICE_VERIFY_SYSFS: '0' },
  });
  return { busAddress };
}
