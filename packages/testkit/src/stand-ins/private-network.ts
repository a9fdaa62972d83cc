import { appendFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Machine } from './machine.js';
import { execute, Namespace } from './namespace.js';
import { SshMachine, type SshMachineOptions } from './ssh-machine.js';

const SUBNET = '10.77.0';
const MAIN_UNIT_ADDRESSES = Array.from({ length: 16 }, (_, index) => `${SUBNET}.${index + 1}`);
const FIRST_MACHINE = 101;

const MAIN_UNIT = `
ip link set lo up multicast on
ip route add 224.0.0.0/4 dev lo
ip link add eth0 address 02:00:00:00:00:01 type bridge
for address; do ip address add "$address/24" dev eth0; done
ip link set eth0 up
`;

/** A lab's Ethernet in network namespaces: a main unit and any number of machines. Needs no root, and has no way out. */
export class PrivateNetwork {
  /** The addresses of the main unit. */
  readonly addresses: readonly string[] = MAIN_UNIT_ADDRESSES;
  readonly mainUnit: Machine;
  /** For a program on the main unit: a home directory whose `.ssh` lets it into every SSH machine. */
  readonly env: { readonly HOME: string; readonly SSH_AUTH_SOCK: string };
  /** The same for a program outside the network, such as the test itself. It gets in through a ProxyCommand. */
  readonly outsideEnv: { readonly HOME: string; readonly SSH_AUTH_SOCK: string };
  readonly #machines: Machine[] = [];
  #nextNumber = FIRST_MACHINE;

  private constructor(
    private readonly namespace: Namespace,
    private readonly dir: string,
  ) {
    this.mainUnit = new Machine(`${SUBNET}.1`, namespace, namespace.pid);
    this.env = { HOME: join(dir, 'home'), SSH_AUTH_SOCK: '' };
    this.outsideEnv = { HOME: join(dir, 'outside'), SSH_AUTH_SOCK: '' };
  }

  static async create(): Promise<PrivateNetwork> {
    const namespace = await Namespace.create(['unshare', '--map-root-user', '--net'], MAIN_UNIT, MAIN_UNIT_ADDRESSES);
    const network = new PrivateNetwork(namespace, mkdtempSync(join(tmpdir(), 'cellrig-network-')));
    await network.#makeHomes();
    return network;
  }

  get identityFile(): string {
    return join(this.env.HOME, '.ssh/id_ed25519');
  }

  get knownHostsFile(): string {
    return join(this.env.HOME, '.ssh/known_hosts');
  }

  /** A machine for stand-ins to have their sockets on. */
  async machine(): Promise<Machine> {
    const addr = this.#nextAddress();
    const namespace = await Namespace.create([...this.mainUnit.enter, 'unshare', '--net']);
    return this.#plugIn(new Machine(addr, namespace, this.namespace.pid), namespace.pid);
  }

  /** A machine to log in to. Its host key is in known_hosts. */
  async sshMachine(options: SshMachineOptions = {}): Promise<SshMachine> {
    const addr = this.#nextAddress();
    const authorizedKey = readFileSync(`${this.identityFile}.pub`, 'utf8');
    const place = { addr, root: join(this.dir, addr), ownerPid: this.namespace.pid, authorizedKey };
    const machine = await SshMachine.boot(this.mainUnit, place, options);
    appendFileSync(this.knownHostsFile, `${addr} ${machine.hostKey}\n`);
    return this.#plugIn(machine, machine.pid);
  }

  async close(): Promise<void> {
    await Promise.all(this.#machines.map((machine) => machine.close()));
    await this.mainUnit.close();
    rmSync(this.dir, { recursive: true, force: true });
  }

  #nextAddress(): string {
    return `${SUBNET}.${this.#nextNumber++}`;
  }

  async #plugIn<T extends Machine>(machine: T, pid: number): Promise<T> {
    this.#machines.push(machine);
    const port = `port${machine.addr.slice(SUBNET.length)}`;
    const cable = 'ip link add "$1" type veth peer name eth0 netns "$2" && ip link set "$1" master eth0 up';
    await this.mainUnit.run('sh', '-c', cable, 'sh', port, `${pid}`);
    const setup = `ip link set lo up multicast on && ip route add 224.0.0.0/4 dev lo &&
      ip address add "$1/24" dev eth0 && ip link set eth0 up`;
    await machine.run('sh', '-c', setup, 'sh', machine.addr);
    // The kernel may take a second to report the carrier, and until then the bridge drops every frame.
    const forwarding = 'until bridge link show dev "$1" | grep -q forwarding; do sleep 0.02; done';
    await this.mainUnit.run('sh', '-c', forwarding, 'sh', port);
    return machine;
  }

  async #makeHomes(): Promise<void> {
    for (const { HOME } of [this.env, this.outsideEnv]) mkdirSync(join(HOME, '.ssh'), { recursive: true });
    await execute(['ssh-keygen', '-q', '-t', 'ed25519', '-N', '', '-f', this.identityFile]);
    writeFileSync(
      join(this.outsideEnv.HOME, '.ssh/config'),
      [
        `ProxyCommand ${this.mainUnit.enter.join(' ')} busybox nc %h %p`,
        `IdentityFile "${this.identityFile}"`,
        `UserKnownHostsFile "${this.knownHostsFile}"\n`,
      ].join('\n'),
    );
  }
}
