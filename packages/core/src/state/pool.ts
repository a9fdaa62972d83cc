import { areAliases, fingerprintOf, identityOf, entryLabel, type Fingerprint } from './fingerprint.js';
import type { HeldEntry, Reservation, Want } from './reservation.js';
import type { ClassClaim } from './state-store.js';

/** One class of this process's resources.conf, and where the reservations of others fall in it. */
export class Pool {
  readonly name: string;
  readonly entries: readonly HeldEntry[];
  readonly #identityKeys: readonly string[] | undefined;
  /** The entries that have a hash or an identity value. */
  readonly #index = new Map<string, number[]>();

  static of(name: string, { entries, identityKeys }: Omit<ClassClaim, 'requests'>): Pool {
    const described = entries.map(({ data }) => {
      const fingerprint = fingerprintOf(data, identityKeys);
      return { class: name, label: entryLabel(data, fingerprint.hash), ...fingerprint, data };
    });
    return new Pool(name, described, identityKeys);
  }

  /** As much of a class as these wants tell of, for judging others' turns whatever resources.conf they have read. */
  static wantedBy(name: string, wants: readonly Want[]): Pool {
    const entries = new Map<string, HeldEntry>();
    for (const { candidates } of wants.filter((want) => want.class === name)) {
      const copies = new Map<string, number>();
      for (const { hash, identity } of candidates) {
        const copy = (copies.get(hash) ?? 0) + 1;
        copies.set(hash, copy);
        if (!entries.has(hash + String(copy)))
          entries.set(hash + String(copy), { class: name, label: '', hash, identity });
      }
    }
    return new Pool(name, [...entries.values()]);
  }

  private constructor(name: string, entries: readonly HeldEntry[], identityKeys?: readonly string[]) {
    this.name = name;
    this.#identityKeys = identityKeys;
    this.entries = entries;
    for (const [index, { hash, identity }] of this.entries.entries()) {
      for (const key of [hash, ...identity]) {
        const sharers = this.#index.get(key);
        if (sharers) sharers.push(index);
        else this.#index.set(key, [index]);
      }
    }
  }

  at(indices: readonly number[]): HeldEntry[] {
    return indices.flatMap((index) => this.entries[index] ?? []);
  }

  /** The holder of each entry that is taken. A run within a hold takes that one's place. */
  holders(reservations: readonly Reservation[]): Map<number, Reservation> {
    const holders = new Map<number, Reservation>();
    const holding = reservations.filter(({ holds, trouble }) => holds.length > 0 && !trouble);
    for (const reservation of holding.sort((a, b) => Number(b.kind === 'hold') - Number(a.kind === 'hold'))) {
      const isLent = (index: number): boolean => reservation.within?.includes(holders.get(index)?.id ?? '') ?? false;
      for (const held of reservation.holds.filter((entry) => entry.class === this.name)) {
        const copies = this.#index.get(held.hash);
        const copy = copies?.find(isLent) ?? copies?.find((index) => !holders.has(index));
        if (copy !== undefined) holders.set(copy, reservation);
        for (const alias of this.aliasesOf(this.#recognise(held))) holders.set(alias, reservation);
      }
    }
    return holders;
  }

  /** The record of each entry that has trouble. It goes for every copy and description of the device. */
  troubles(reservations: readonly Reservation[]): Map<number, Reservation> {
    const troubles = new Map<number, Reservation>();
    // The offline ones last, so that they prevail.
    const records = reservations.filter(({ trouble }) => trouble).sort((a, b) => a.holds.length - b.holds.length);
    for (const record of records) {
      const entry = record.trouble?.entry;
      if (entry?.class === this.name) for (const index of this.descriptionsOf(entry)) troubles.set(index, record);
    }
    return troubles;
  }

  /** The entries that are this device. */
  descriptionsOf(fingerprint: Fingerprint): number[] {
    return [...new Set([...(this.#index.get(fingerprint.hash) ?? []), ...this.aliasesOf(fingerprint)])];
  }

  /** Whether some entry here stands for the held one. */
  knows(held: HeldEntry): boolean {
    return this.#index.has(held.hash) || this.aliasesOf(this.#recognise(held)).length > 0;
  }

  aliasesOf(fingerprint: Fingerprint): number[] {
    return fingerprint.identity
      .flatMap((value) => this.#index.get(value) ?? [])
      .filter((index) => this.at([index]).some((entry) => areAliases(entry, fingerprint)));
  }

  /** For each request of a waiting reservation, the entries here that it could end up with, ascending. */
  requestsOf({ wants }: Pick<Reservation, 'wants'>): number[][] {
    return wants
      .filter((want) => want.class === this.name)
      .flatMap(({ times, candidates }) => {
        const indices = candidates.flatMap((candidate) => this.#index.get(candidate.hash) ?? this.aliasesOf(candidate));
        return Array<number[]>(times).fill([...new Set(indices)].sort((a, b) => a - b));
      });
  }

  /** Requests in a form that holds for any version of resources.conf. */
  wantsOf(requests: ClassClaim['requests']): Want[] {
    const alike = new Map<string, { indices: readonly number[]; times: number }>();
    for (const indices of requests) {
      const key = indices.join();
      alike.set(key, { indices, times: (alike.get(key)?.times ?? 0) + 1 });
    }
    return [...alike.values()].map(({ indices, times }) => ({
      class: this.name,
      times,
      candidates: this.at(indices).map(({ hash, identity }) => ({ hash, identity })),
    }));
  }

  /** osmo-gsm-tester knows no identity keys, but it stores the whole entry. */
  #recognise({ hash, identity, data }: HeldEntry): Fingerprint {
    return { hash, identity: data && this.#identityKeys ? identityOf(data, this.#identityKeys) : identity };
  }
}
