import assert from 'node:assert/strict';
import { attach5g, ping5g, start5gNetwork } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

const SESSIONS = [
  { slice: { sst: 1 }, dnn: 'internet', downlink: 50e6, uplink: 10e6 },
  { slice: { sst: 2, sd: '00002a' }, dnn: 'factory', downlink: 4e6, uplink: 2e6 },
];

/** One UE has a session in each of two slices, each with the rates of its subscription, and pings through both. */
export default async function (tenv: TestEnv): Promise<void> {
  const { core, gnb, ue } = await start5gNetwork(tenv, {
    core: { slices: SESSIONS.map(({ slice }) => slice) },
    subscription: { slices: SESSIONS.map(({ slice, dnn, ...qos }) => ({ ...slice, dnns: [{ name: dnn, qos }] })) },
  });
  await attach5g(tenv, gnb, ue, { sessions: SESSIONS.map(({ slice, dnn }) => ({ slice, dnn })) });

  const sessions = await ue.sessions();
  assert.deepEqual(
    sessions.map(({ id: _id, addr: _addr, ...granted }) => granted),
    SESSIONS,
  );
  for (const { addr } of sessions) await ping5g(ue, core, { count: 2, source: addr });
}
