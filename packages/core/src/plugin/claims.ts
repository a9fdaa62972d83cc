import { CellrigError } from '../base/errors.js';

export interface Offer<T> {
  readonly owner: string;
  readonly value: T;
}

/** Things that plugins offer by name. Two offers under one name hinder only those who ask for that name. */
export class Claims<T> {
  readonly #offers = new Map<string, Offer<T>[]>();

  constructor(
    /** For messages: `state store`. */
    private readonly noun: string,
    /** Told of each name that is asked for, since a plugin that is not imported yet may offer it. */
    private readonly onAsk: (name: string) => void,
  ) {}

  add(name: string, value: T, owner: string): void {
    const offers = this.#offers.get(name) ?? [];
    if (!offers.some((offer) => offer.value === value)) this.#offers.set(name, [...offers, { owner, value }]);
  }

  offers(name: string): readonly Offer<T>[] {
    this.onAsk(name);
    return this.#offers.get(name) ?? [];
  }

  /** Throws `conflict` if two plugins offer it. */
  get(name: string): T | undefined {
    const [first, second] = this.offers(name);
    if (!first || !second) return first?.value;
    const message = `both ${first.owner} and ${second.owner} claim the ${this.noun} "${name}"; remove one`;
    throw new CellrigError('conflict', message);
  }

  names(): string[] {
    return [...this.#offers.keys()];
  }
}
