import assert from 'node:assert/strict';
import type { Ue5g } from '@cellrig/5g';
import { messageOf, type Kpis } from '@cellrig/core';
import { ping5g } from '@cellrig/networks';
import type { TestEnv } from '@cellrig/runner';

const STEP = { timeout: 60, timestep: 0.02 };

function distribution(values: readonly number[]): Kpis {
  const sorted = values.toSorted((a, b) => a - b);
  const rank = (share: number): number => Number(sorted[Math.max(0, Math.ceil(share * sorted.length) - 1)]?.toFixed(3));
  return { count: sorted.length, min: rank(0), p50: rank(0.5), p90: rank(0.9), p99: rank(0.99), max: rank(1) };
}

/** Every UE of the suite registers and gets a session. When all have one, each pings. The KPIs give the distributions. */
export default async function (tenv: TestEnv): Promise<void> {
  const [core, gnb] = [await tenv.core5g(), await tenv.gnb()];
  const ues = await tenv.allResources(() => tenv.ue5g());
  // Before the start, they all go into the database at once.
  for (const ue of ues) await core.subscriberAdd(ue);
  await core.start();
  await gnb.start(core);

  const atOnce = Number(tenv.configTestSpecific().at_once ?? 10);
  const forEach = async (what: string, step: (ue: Ue5g) => Promise<void>): Promise<void> => {
    const waiting = [...ues];
    const failures: string[] = [];
    const work = async (): Promise<void> => {
      // After one failure the rest would only take their time to fail alike.
      for (let ue = waiting.shift(); ue && failures.length === 0; ue = waiting.shift())
        await step(ue).catch((error: unknown) => failures.push(messageOf(error)));
    };
    await Promise.all(Array.from({ length: atOnce }, work));
    assert.ok(failures.length === 0, `not all ${ues.length} UEs could ${what}: ${failures[0] ?? ''}`);
  };

  const [registered, attached, roundTrips]: [number[], number[], number[]] = [[], [], []];
  await forEach('get a session', async (ue) => {
    const start = performance.now();
    await ue.connect(gnb);
    await tenv.wait(`${ue.label()} is registered`, () => ue.isRegistered(), STEP);
    registered.push((performance.now() - start) / 1000);
    await tenv.wait(`${ue.label()} has a session`, () => ue.isAttached(), STEP);
    attached.push((performance.now() - start) / 1000);
  });
  tenv.test().setKpis({ registration_seconds: distribution(registered), session_seconds: distribution(attached) });
  assert.equal(new Set(ues.map((ue) => ue.getAssignedAddr())).size, ues.length, 'two UEs have the same address');

  await forEach('ping', async (ue) => void roundTrips.push(await ping5g(ue, core, { count: 1 })));
  tenv.test().setKpis({ ping_ms: distribution(roundTrips) });
}
