import type { Bts, Modem } from '@cellrig/core';
import type { TestEnv } from '@cellrig/runner';
import type { GsmFactories, Made } from './gsm-elements.js';

/** The parts of a network with one cell. A suite reserves six `ip_address` and one `bts` for them. */
export interface GsmElements {
  readonly hlr: Made<'hlr'>;
  readonly stp: Made<'stp'>;
  readonly msc: Made<'msc'>;
  readonly mgwMsc: Made<'mgw'>;
  readonly mgwBsc: Made<'mgw'>;
  readonly bsc: Made<'bsc'>;
  readonly bts: Bts;
}

export interface GsmNetwork extends GsmElements {
  /** All stations. The first is `bts`. */
  readonly cells: readonly Bts[];
  /** Makes the modems subscribers and switches them on. Resolves to them once both sides see them registered. */
  attach<const Modems extends readonly Modem[]>(modems: Modems): Promise<Modems>;
}

export interface GsmOptions {
  /** How many of the suite's stations the BSC gets. Default: 1. */
  readonly cells?: number;
  /** Runs before anything starts: the place for settings and `editConfig`. */
  readonly configure?: (elements: GsmElements & Pick<GsmNetwork, 'cells'>) => unknown;
}

/** Starts a GSM network, and resolves when a phone can register with it. */
export async function startGsmNetwork(
  tenv: TestEnv,
  { configure, cells: count = 1 }: GsmOptions = {},
): Promise<GsmNetwork> {
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-assertion -- needed where no plugin's types are loaded
  const make: GsmFactories = tenv as TestEnv & GsmFactories;
  const hlr = await make.hlr();
  const stp = await make.stp();
  const mgwMsc = await make.mgw();
  const mgwBsc = await make.mgw();
  const msc = await make.msc(hlr, mgwMsc, stp);
  const bsc = await make.bsc(msc, mgwBsc, stp);
  const bts = await tenv.bts();
  // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- the plugin's factories made them
  const elements = { hlr, stp, msc, mgwMsc, mgwBsc, bsc, bts } as GsmElements;
  const cells = [bts];
  while (cells.length < count) cells.push(await tenv.bts());
  for (const cell of cells) bsc.btsAdd(cell);
  await configure?.({ ...elements, cells });

  // A client that finds its server not listening yet tries again only seconds later, so servers go first.
  await Promise.all([hlr.start(), stp.start(), mgwMsc.start(), mgwBsc.start()]);
  await msc.start();
  await bsc.start();
  await Promise.all(cells.map((cell) => cell.start()));
  for (const cell of cells) await bsc.waitForBts(cell);

  return {
    ...elements,
    cells,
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
