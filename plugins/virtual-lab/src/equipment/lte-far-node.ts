import { CellrigError, type Context, type Host, type RunNodeConf } from '@cellrig/core';

/** Fast Ethernet. Without a limit iperf3 would measure the CPU, and take all of it. */
const LINK = 'tbf rate 100mbit burst 256k latency 20ms';

// Deleting the near end of a veth takes the far end along at once; a namespace's interfaces linger after it.
const UNPLUG = 'ip link delete "$1"; ip netns delete "$1"';
const PLUG = `set -e
name=$1 addr=$2 gateway=$3
ip netns add "$name"
ip link add name "$name" type veth peer name eth0 netns "$name"
ip address add "$gateway" peer "$addr" dev "$name"
ip link set "$name" up
ip -netns "$name" link set lo up
ip -netns "$name" address add "$addr" peer "$gateway" dev eth0
ip -netns "$name" link set eth0 up
ip -netns "$name" route add default via "$gateway"
tc qdisc add dev "$name" root ${LINK}
tc -netns "$name" qdisc add dev eth0 root ${LINK}`;

/** A run node that is a network namespace of the main unit, at the end of a cable. The other end is .1 of its /24. */
export default async function farNode(context: Context, { run_addr: addr }: Partial<RunNodeConf>): Promise<Host> {
  if (addr === undefined) throw new CellrigError('invalid', 'a run node of the type virtual needs a run_addr');
  const local = context.localHost;
  // An interface's name has 15 characters at most.
  const name = `n${addr.replaceAll(/(\d+)\.?/g, (_, byte: string) => Number(byte).toString(16).padStart(2, '0'))}`;
  const run = (script: string): Promise<unknown> =>
    context.run({ name: 'cable', argv: ['sh', '-c', script, 'sh', name, addr, addr.replace(/\d+$/, '1')] });
  context.defer(() => run(UNPLUG));
  await run(PLUG);

  return {
    name: addr,
    isLocal: true,
    // Unlike "ip netns exec", this makes no mount namespace, so a namespace that a program names outlasts it.
    spawn: (command) => local.spawn({ ...command, argv: ['nsenter', `--net=/run/netns/${name}`, ...command.argv] }),
    deploy: (sysroot) => local.deploy(sysroot),
    workDir: (dir) => local.workDir(dir),
    upload: (from, to) => local.upload(from, to),
    download: (from, to) => local.download(from, to),
  };
}
