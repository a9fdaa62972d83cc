import {
  CellrigError,
  messageOf,
  powerSupply,
  type BtsConf,
  type Context,
  type LiteralMapping,
  type PowerSupply,
} from '@cellrig/core';

/** Seconds without power, for capacitors to drain. */
const OFF_TIME = 1;

type Outlet = LiteralMapping & Readonly<Record<'type' | 'device' | 'port', string>>;

/** The distinct outlets of a station's first transceivers. */
export function outletsOf({ trx_list }: BtsConf, numTrx = trx_list.length): Outlet[] {
  const outlets = trx_list.slice(0, numTrx).flatMap((trx) => trx.power_supply ?? []);
  return [...new Map(outlets.map((one) => [`${one.type} ${one.device} ${one.port}`, one as Outlet])).values()];
}

/** The outlets that feed a station. Those that were switched on are off again when the test ends. */
export class Outlets {
  readonly #live = new Set<PowerSupply>();

  constructor(
    private readonly context: Context,
    private readonly label: string,
    private readonly conf: BtsConf,
  ) {}

  /** Switches the transceivers in use off and on. Resolves to whether any has an outlet. */
  async cycle(numTrx: number): Promise<boolean> {
    const outlets = outletsOf(this.conf, numTrx);
    this.context.defer(() => this.off());
    await this.#forAll(outlets, async (outlet) => {
      const supply = await this.context.create(powerSupply, outlet);
      // A strip that is silent now would only hold up the clean-up too.
      await supply.isPowered();
      this.#live.add(supply);
      await supply.powerCycle(OFF_TIME);
    });
    return outlets.length > 0;
  }

  async off(): Promise<void> {
    const supplies = [...this.#live];
    this.#live.clear();
    await this.#forAll(supplies, (supply) => supply.powerSet(false));
  }

  /** Lets every outlet finish before it reports a fault, so that none is switched on after the clean-up. */
  async #forAll<T>(items: readonly T[], action: (item: T) => Promise<void>): Promise<void> {
    const results = await Promise.allSettled(items.map(action));
    const cause: unknown = results.find((result) => result.status === 'rejected')?.reason;
    if (cause === undefined) return;
    const code = cause instanceof CellrigError ? cause.code : 'device';
    throw new CellrigError(code, `${this.label}: ${messageOf(cause)}`, { cause });
  }
}
