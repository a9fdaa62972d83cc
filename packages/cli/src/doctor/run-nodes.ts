import type { Context, Finding, Host, RunNodeConf } from '@cellrig/core';
import { examineLogin, runNodeOf } from '@cellrig/runner/internal';
import { findingOf } from './finding.js';
import type { Item } from './inventory.js';
import { examineLocalAddress } from './main-unit.js';

/** The run nodes that are resources, and those that other resources name under `run_node`. */
export async function examineRunNodes(context: Context, items: readonly Item[]): Promise<Finding[]> {
  const examinations = items.flatMap((item) => {
    const node = runNodeOf(item);
    return node ? examineNode(context, `${item.className} ${item.label}`, node) : [];
  });
  return (await Promise.all(examinations)).flat();
}

async function examineNode(context: Context, name: string, node: Partial<RunNodeConf>): Promise<Finding[]> {
  const { run_type: type = 'local', run_addr: addr } = node;
  if (type === 'local') return addr === undefined ? [] : [await examineLocalAddress(`${name}: ${addr} is local`, addr)];

  const login = await examineLogin(context, name, node);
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
