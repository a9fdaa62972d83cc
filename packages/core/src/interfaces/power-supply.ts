/** One outlet of a power strip. */
export interface PowerSupply {
  isPowered(): Promise<boolean>;
  /** Resolves when the outlet reports the new state. */
  powerSet(on: boolean): Promise<void>;
  /** Off, `seconds` without power, on. */
  powerCycle(seconds?: number): Promise<void>;
}
