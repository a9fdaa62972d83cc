import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Machine } from './machine.js';
import { execute, Namespace, type RunningProcess } from './namespace.js';

export interface SshMachineOptions {
  /** The one user who can log in. Default: `root`. */
  readonly user?: string;
  /** Gives the machine BusyBox's programs and no others, as a base station has. */
  readonly busybox?: boolean;
  /** The applets that its BusyBox was built without. */
  readonly lacks?: readonly string[];
  /** Runs the real Dropbear, as a base station does, in place of OpenSSH's server. */
  readonly dropbear?: boolean;
  /** More lines of sshd_config(5). They win over the usual ones. */
  readonly sshdConfig?: string;
  /** Directories of this machine that the other sees under the same path. */
  readonly share?: readonly string[];
}

// Under any other id than 0, sshd switches to no other user, which it could not in a user namespace. The capabilities
// are kept, so programs may still capture packets and make interfaces.
const UID = 1000;
const UNSHARE = `unshare --map-user=${UID} --map-group=${UID} --keep-caps --net --mount --pid --fork --kill-child`;

const BOOT = `
root=$1 server=$2; shift 2
mount --bind "$root" "$root"
for path; do
  if [ -d "$path" ]; then mkdir -p "$root$path"; else mkdir -p "$root\${path%/*}"; : > "$root$path"; fi
  mount --rbind "$path" "$root$path"
done
mount -t proc proc "$root/proc" 2>/dev/null || mount --rbind /proc "$root/proc"
chroot "$root" $server </dev/null >&2 &
until [ -s "$root/run/sshd.pid" ]; do kill -0 $!; sleep 0.02; done
`;

const OPENSSH = ['/usr/sbin/sshd', '-D -e -f /etc/sshd_config'] as const;
const DROPBEAR = ['/usr/sbin/dropbear', '-F -E -s -r /etc/host_key.dropbear -P /run/sshd.pid'] as const;

const DEVICES = ['null', 'zero', 'random', 'urandom', 'net/tun'].map((name) => `/dev/${name}`);
const LIBRARIES = ['/usr/lib', '/usr/lib64', '/usr/libexec', '/etc/ld.so.cache'];

/** A machine with a file system of its own, and a real SSH server without SFTP. */
export class SshMachine extends Machine {
  private constructor(
    addr: string,
    namespace: Namespace,
    ownerPid: number,
    readonly user: string,
    private readonly root: string,
  ) {
    super(addr, namespace, ownerPid);
  }

  static async boot(
    main: Machine,
    place: { addr: string; root: string; ownerPid: number; authorizedKey: string },
    { user = 'root', busybox = false, lacks = [], dropbear = false, sshdConfig = '', share = [] }: SshMachineOptions,
  ): Promise<SshMachine> {
    const { root } = place;
    await installSystem(root, busybox, lacks);
    const files = {
      'etc/passwd': `${user}:x:${UID}:${UID}::/home/${user}:/bin/sh\n`,
      'etc/group': `${user}:x:${UID}:\n`,
      [`home/${user}/.ssh/authorized_keys`]: place.authorizedKey,
      'etc/sshd_config': `${sshdConfig}
        HostKey /etc/host_key
        PidFile /run/sshd.pid
        StrictModes no
        PasswordAuthentication no
        KbdInteractiveAuthentication no
        SetEnv PATH=/opt/bin:/usr/bin:/bin\n`,
    };
    for (const [path, text] of Object.entries(files)) write(join(root, path), text);
    const hostKey = join(root, 'etc/host_key');
    await execute(['ssh-keygen', '-q', '-t', 'ed25519', '-N', '', '-C', '', '-f', hostKey]);
    if (dropbear) await execute(['dropbearconvert', 'openssh', 'dropbear', hostKey, `${hostKey}.dropbear`]);

    const server = dropbear ? DROPBEAR : OPENSSH;
    const programs = busybox ? [server[0], '/bin/busybox'] : ['/usr', '/etc/alternatives', '/sys'];
    const mounts = [...DEVICES, ...LIBRARIES, ...programs].filter((path) => existsSync(path));
    const namespace = await Namespace.create([...main.enter, ...UNSHARE.split(' ')], BOOT, [
      root,
      server.join(' '),
      ...mounts,
      ...share,
    ]);
    return new SshMachine(place.addr, namespace, place.ownerPid, user, root);
  }

  get pid(): number {
    return this.namespace.pid;
  }

  /** `ssh-ed25519 AAAA…` */
  get hostKey(): string {
    return readFileSync(this.path('/etc/host_key.pub'), 'utf8').trim();
  }

  /** The keys of a `run_node` for this machine. */
  get node(): { run_type: string; run_addr: string; ssh_addr: string; ssh_user: string } {
    return { run_type: 'ssh', run_addr: this.addr, ssh_addr: this.addr, ssh_user: this.user };
  }

  /** Where a path of the machine is for the test. */
  path(path: string): string {
    return join(this.root, path);
  }

  /** Writes an executable file. `/opt/bin` comes first on the machine's PATH. */
  install(path: string, content: string): void {
    write(this.path(path), content, 0o755);
  }

  sshdLog(): string {
    return this.namespace.log();
  }

  /** Leaves out the server's processes. */
  override processes(): RunningProcess[] {
    return super.processes().filter((process) => !isServer(process));
  }

  /** Closes every connection at once, by killing the processes that serve them. */
  cutConnections(): void {
    for (const { pid } of super.processes().filter(isServer)) process.kill(pid, 'SIGKILL');
  }
}

const isServer = ({ command }: RunningProcess): boolean =>
  /^(sshd(-session)?:|\/usr\/sbin\/dropbear|dropbear) /.test(command);

function write(path: string, content: string, mode = 0o644): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, { mode });
}

async function installSystem(root: string, busybox: boolean, lacks: readonly string[]): Promise<void> {
  for (const dir of ['lib', 'opt/bin', 'proc', 'run', 'tmp', 'var']) mkdirSync(join(root, dir), { recursive: true });
  symlinkSync('/run', join(root, 'var/run'));
  symlinkSync('/usr/lib64', join(root, 'lib64'));
  // A directory and not one link, so that a test can add /lib/firmware.
  for (const name of readdirSync('/usr/lib').filter((entry) => entry !== 'firmware'))
    symlinkSync(`/usr/lib/${name}`, join(root, 'lib', name));
  if (busybox) {
    mkdirSync(join(root, 'bin'));
    const applets = (await execute(['busybox', '--list']))
      .split('\n')
      .filter((name) => name && !['busybox', ...lacks].includes(name));
    for (const applet of applets) symlinkSync('busybox', join(root, 'bin', applet));
  } else for (const dir of ['bin', 'sbin']) symlinkSync(`/usr/${dir}`, join(root, dir));
}
