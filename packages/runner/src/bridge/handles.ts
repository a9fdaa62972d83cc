/** Numbers for things, both ways. Entries live as long as their test. */
export class Handles<T extends object = object> {
  readonly #ids = new Map<T, number>();
  readonly #things = new Map<number, T>();

  idOf(thing: T): number | undefined {
    return this.#ids.get(thing);
  }

  get(id: number): T | undefined {
    return this.#things.get(id);
  }

  /** Gives a thing of this side a number, once. */
  add(thing: T): number {
    return this.#ids.get(thing) ?? this.#put(this.#things.size + 1, thing);
  }

  /** The stand-in for a thing that the other side has numbered, made once. */
  standIn(id: number, make: () => T): T {
    const thing = this.#things.get(id) ?? make();
    this.#put(id, thing);
    return thing;
  }

  #put(id: number, thing: T): number {
    this.#ids.set(thing, id);
    this.#things.set(id, thing);
    return id;
  }
}
