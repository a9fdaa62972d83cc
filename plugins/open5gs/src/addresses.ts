const numberOf = (addr: string): number => addr.split('.').reduce((sum, byte) => sum * 256 + Number(byte), 0);
const addressOf = (number: number): string => [24, 16, 8, 0].map((shift) => (number >>> shift) & 255).join('.');

export const FUNCTIONS = [
  ...(['smf', 'upf'] as const),
  ...(['nrf', 'amf', 'ausf', 'udm', 'udr', 'pcf', 'bsf'] as const),
  ...(['mme', 'hss', 'pcrf', 'sgwc', 'sgwu'] as const),
];

/** Each has a number of its own in the core's block of loopback addresses. */
const INSIDERS = ['mongod' as const, ...FUNCTIONS];

export type Insider = (typeof INSIDERS)[number];

/**
 * The addresses of one core. A lab gives a run node to one run at a time, so all is derived from the node's address:
 * cores on one host do not meet, and what a killed run left behind has the name that the next one looks for.
 */
export class Addresses {
  /** The /24 that the functions talk to each other in, without its last number. */
  readonly #block: string;
  readonly tunAddr: string;
  readonly #mask: number;

  constructor(
    /** Where base stations reach the core. */
    readonly outside: string,
    readonly prefixLength: number,
    tunAddr?: string,
  ) {
    const [, , third = 0, fourth = 0] = outside.split('.').map(Number);
    // The upper half of 127.0.0.0/8, clear of the addresses that labs list.
    this.#block = `127.${128 + (third % 127)}.${fourth}`;
    this.tunAddr = tunAddr ?? `10.45.${(fourth % 64) * 4}.1`;
    this.#mask = -1 << (32 - prefixLength);
  }

  of(name: Insider): string {
    return `${this.#block}.${INSIDERS.indexOf(name) + 1}`;
  }

  insiders(): ReadonlyMap<string, Insider> {
    return new Map(INSIDERS.map((name) => [this.of(name), name]));
  }

  get insideNet(): string {
    return `${this.#block}.0/24`;
  }

  get tunName(): string {
    return `ogs${numberOf(this.outside).toString(16).padStart(8, '0')}`;
  }

  /** The network that UEs get their addresses from. */
  get ueNet(): string {
    return `${addressOf(numberOf(this.tunAddr) & this.#mask)}/${this.prefixLength}`;
  }

  isForUe(addr: string): boolean {
    return addr !== this.tunAddr && ((numberOf(addr) ^ numberOf(this.tunAddr)) & this.#mask) === 0;
  }
}
