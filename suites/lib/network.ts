import type { Bts, Modem } from '@cellrig/core';
import type { Bsc, Hlr, Mgw, Msc, Stp } from '@cellrig/osmo-core';
import type { TestEnv } from '@cellrig/runner';

/** The parts of a network with one cell. A suite reserves six `ip_address` and one `bts` for them. */
export interface GsmElements {
  readonly hlr: Hlr;
  readonly stp: Stp;
  readonly msc: Msc;
  readonly mgwMsc: Mgw;
  readonly mgwBsc: Mgw;
  readonly bsc: Bsc;
  readonly bts: Bts;
}

export interface GsmNetwork extends GsmElements {
  /** Makes the modems subscribers and switches them on. Resolves to them once both sides see them registered. */
  attach<const Modems extends readonly Modem[]>(modems: Modems): Promise<Modems>;
}

export interface GsmOptions {
  /** Runs before anything starts: the place for settings and `editConfig`. */
  readonly configure?: (elements: GsmElements) => unknown;
}

/** Starts a GSM network, and resolves when a phone can register with it. */
export async function startGsmNetwork(tenv: TestEnv, { configure }: GsmOptions = {}): Promise<GsmNetwork> {
  const hlr = await tenv.hlr();
  const stp = await tenv.stp();
  const mgwMsc = await tenv.mgw();
  const mgwBsc = await tenv.mgw();
  const msc = await tenv.msc(hlr, mgwMsc, stp);
  const bsc = await tenv.bsc(msc, mgwBsc, stp);
  const bts = await tenv.bts();
  const elements = { hlr, stp, msc, mgwMsc, mgwBsc, bsc, bts };
  bsc.btsAdd(bts);
  await configure?.(elements);

  // A client that finds its server not listening yet tries again only seconds later, so servers go first.
  await Promise.all([hlr.start(), stp.start(), mgwMsc.start(), mgwBsc.start()]);
  await msc.start();
  await bsc.start();
  await bts.start();
  await bsc.waitForBts(bts);

  return {
    ...elements,
    async attach(modems) {
      const plmn = msc.mccMnc();
      await Promise.all(modems.map((modem) => hlr.subscriberAdd(modem)));
      await Promise.all(modems.map((modem) => modem.connect(plmn)));
      for (const modem of modems) await tenv.wait(`${modem.label()} registers`, () => modem.isRegistered(plmn));
      await tenv.wait('the MSC lists every modem as attached', () => msc.subscriberAttached(...modems));
      return modems;
    },
  };
}
