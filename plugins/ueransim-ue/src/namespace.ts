import type { Context, RunNodeConf } from '@cellrig/core';
import { makeNetns, rightsOn, shell } from '@cellrig/user-plane';
import type { Tunnel } from './log.js';

/** Routing tables and rules are numbered from here, by session. */
const FIRST_TABLE = 100;

/** A UE's network namespace. nr-ue stays outside, where it can reach its gNB, and its tunnels move in. */
export class UeNamespace {
  /** The sessions that have a rule. Routes go with their device, and rules stay. */
  readonly #ruled = new Set<number>();
  #made: Promise<void> | undefined;

  constructor(
    private readonly context: Context,
    private readonly runNode: RunNodeConf | undefined,
    readonly name: string,
  ) {}

  make(): Promise<void> {
    return (this.#made ??= makeNetns(this.context, this.runNode, this.name));
  }

  /** The lowest session gets the default route, and each carries what is sent from its address. */
  async adopt({ id, device, addr }: Tunnel): Promise<void> {
    const host = await this.context.host(this.runNode);
    const ip = (await rightsOn(host)) === 'capable' ? 'ip' : 'sudo -n ip';
    const [name, table] = [`pdu${id}`, FIRST_TABLE + id];
    const steps = [
      'link set lo up',
      `address add ${addr}/32 dev ${name}`,
      `link set ${name} up`,
      `route add default dev ${name} metric ${id}`,
      `route add default dev ${name} table ${table}`,
      ...(this.#ruled.has(id) ? [`rule delete priority ${table}`] : []),
      `rule add from ${addr} table ${table} priority ${table}`,
    ];
    // IPv6's router solicitations would wake an idle UE. A kernel without IPv6 refuses that step, and sends none.
    const script = `${ip} link set dev "$1" netns "$2" name "$3" || exit
      ${ip} -netns "$2" link set "$3" addrgenmode none 2>/dev/null
      printf '%s\\n' "$4" | ${ip} -netns "$2" -batch -`;
    await shell(host, `move ${device} into ${this.name}`, script, device, this.name, name, steps.join('\n'));
    this.#ruled.add(id);
  }
}
