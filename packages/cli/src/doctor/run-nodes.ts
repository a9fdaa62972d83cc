import type { Context, Finding, Host, RunNodeConf } from '@cellrig/core';
import { findingOf } from './finding.js';
import type { Item } from './inventory.js';
import { examineLocalAddress } from './main-unit.js';

/** The run nodes that are resources, and those that other resources name under `run_node`. */
export async function examineRunNodes(context: Context, items: readonly Item[]): Promise<Finding[]> {
  const examinations = items.flatMap(({ className, label, conf }) => {
    const node =
      className === 'run_node' ? (conf as RunNodeConf) : (conf as { run_node?: Partial<RunNodeConf> }).run_node;
    return node ? examineNode(context, `${className} ${label}`, node) : [];
  });
  return (await Promise.all(examinations)).flat();
}

async function examineNode(context: Context, name: string, node: Partial<RunNodeConf>): Promise<Finding[]> {
  const { run_type: type = 'local', run_addr: addr, ssh_user: user, ssh_addr: loginAddr = addr, ssh_port: port } = node;
  if (type === 'local') return addr === undefined ? [] : [await examineLocalAddress(`${name}: ${addr} is local`, addr)];

  const command = `ssh ${port === undefined ? '' : `-p ${port} `}${user === undefined ? '' : `${user}@`}${loginAddr ?? 'ADDRESS'} true`;
  const remedy = type === 'ssh' ? `Make this work without a question: ${command}` : 'Correct the run node';
  const login = await findingOf(`${name}: ${type === 'ssh' ? 'SSH' : type} login`, remedy, async () => {
    const uname = await context.run({ name: 'uname', argv: ['uname', '-sm'], host: await context.host(node) });
    return uname.getStdout().trim();
  });
  if (login.status !== 'ok' || addr === undefined) return [login];
  return [
    login,
    await examineRemoteAddress(context, await context.host(node), `${name}: ${addr} is on the node`, addr),
  ];
}

function examineRemoteAddress(context: Context, host: Host, subject: string, addr: string): Promise<Finding> {
  return findingOf(
    subject,
    `Correct run_addr, or on ${host.name}: ip address add ${addr}/PREFIX dev INTERFACE`,
    async () => {
      const route = context.process({ name: 'ip', argv: ['ip', 'route', 'get', addr], host });
      await route.launchSync(false);
      if (!route.getStdout().startsWith('local ')) throw new Error(`no interface of ${host.name} has ${addr}`);
    },
  );
}
