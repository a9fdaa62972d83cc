export type Keys = readonly (readonly [key: string, value: string])[];

const encode = (text: string): string => Buffer.from(text).toString('base64');
const decode = (text: string): string => Buffer.from(text, 'base64').toString();

export const etcdMainConf = (url: string): string => `state_store: { type: etcd, endpoints: ['${url}'] }\n`;

async function ask(url: string, method: string, request: object): Promise<unknown> {
  const response = await fetch(`${url}/v3/kv/${method}`, { method: 'POST', body: JSON.stringify(request) });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** All keys, in the order of their creation, which is that of the queue. */
export async function dumpKeys(url: string): Promise<Keys> {
  const all = { key: encode('\0'), range_end: encode('\0'), sort_target: 'CREATE', sort_order: 'ASCEND' };
  const { kvs = [] } = (await ask(url, 'range', all)) as { kvs?: { key: string; value?: string }[] };
  return kvs.map(({ key, value = '' }) => [decode(key), decode(value)]);
}

export async function restoreKeys(url: string, keys: Keys): Promise<void> {
  for (const [key, value] of keys) await ask(url, 'put', { key: encode(key), value: encode(value) });
}
