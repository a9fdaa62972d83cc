/** One packet of a test's captures, as tshark has dissected it. */
export interface Packet {
  /** Its layers, outermost first: `['eth', 'ethertype', 'ip', 'sctp', 's1ap']`. */
  readonly protocols: readonly string[];
  /** IP addresses. Of a tunnelled packet, the outer ones. */
  readonly source: string;
  readonly target: string;
  /** tshark's summary line. */
  readonly info: string;
  /** One of the protocol's `fields`; empty if the packet has none. Several values are joined by commas. */
  field(name: string): string;
}

/** One arrow of the ladder. */
export interface Rung {
  readonly from: string;
  readonly to: string;
  readonly name: string;
  /** Whether it is marked. Default: when its name speaks of a reject, a failure or an error. */
  readonly refusal?: boolean;
}

export interface LadderProtocol {
  /** A display filter for its packets. */
  readonly filter: string;
  readonly fields?: readonly string[];
  /** tshark's `-d` rules, for traffic that is not on its usual port. */
  readonly decodeAs?: readonly string[];
  /** tshark's `-o` settings. */
  readonly preferences?: readonly string[];
  /**
   * Makes the reader for one test. It sees the packets of all protocols in order, and answers for its own.
   * `programs` are the names of the test's programs.
   */
  reader(test: { readonly programs: readonly string[] }): (packet: Packet) => Rung | readonly Rung[] | undefined;
}

/** What a plugin adds to the signalling ladder of report.html. */
export interface Ladder {
  /** By name, where each party stands: the terminal at 0, the radio network below 50, the core beyond. */
  readonly parties: Readonly<Record<string, number>>;
  readonly protocols: readonly LadderProtocol[];
}
