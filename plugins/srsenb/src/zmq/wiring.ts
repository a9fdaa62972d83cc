import type { ZmqPort } from '@cellrig/srsran';

/** What the mixer serves at one endpoint. */
export interface MixerOutput {
  readonly bind: string;
  /** The endpoints whose samples are added up. */
  readonly sources: readonly string[];
  /** Sends zeros, as many as the source sends samples: a radio stands still unless all its channels move. */
  readonly silent: boolean;
}

export interface MixerPlan {
  /** Every transmitter, heard or not: one that nobody reads from blocks its radio. */
  readonly inputs: readonly string[];
  readonly outputs: readonly MixerOutput[];
}

export interface Ends {
  /** A name for the frequency of each of the eNodeB's carriers. */
  readonly carriers: readonly string[];
  /** The frequency of each of the UE's carriers; undefined for one that no cell uses. */
  readonly ueCarriers: readonly (string | undefined)[];
  readonly antennas: number;
}

export type Party = 'enb' | 'ue' | 'mixer-for-enb' | 'mixer-for-ue';

export interface Wiring {
  readonly enb: readonly ZmqPort[];
  readonly ue: readonly ZmqPort[];
  readonly mixer?: MixerPlan;
}

/** ZeroMQ joins one transmitter to one receiver, so any other layout needs something in between. */
export function needsMixer({ carriers, ueCarriers }: Ends): boolean {
  return carriers.length !== ueCarriers.length || carriers.some((carrier, index) => carrier !== ueCarriers[index]);
}

export function portsNeeded(ends: Ends): number {
  return (ends.carriers.length + ends.ueCarriers.length) * ends.antennas * (needsMixer(ends) ? 2 : 1);
}

/** Joins an eNodeB's radio to a UE's. `endpoint` gives a new one for a party to bind. */
export function wire(ends: Ends, endpoint: (party: Party) => string): Wiring {
  const channels = (party: Party, carriers: Ends['ueCarriers']): Channel[] =>
    carriers.flatMap((frequency) =>
      Array.from({ length: ends.antennas }, (_, antenna) => ({ frequency, antenna, tx: endpoint(party) })),
    );
  const enb = channels('enb', ends.carriers);
  const ue = channels('ue', ends.ueCarriers);
  if (!needsMixer(ends)) return { enb: ports(enb, ue.map(txOf)), ue: ports(ue, enb.map(txOf)) };

  const downlink = ue.map((channel) => heardOn(channel, enb, endpoint('mixer-for-ue')));
  const uplink = enb.map((channel) => heardOn(channel, ue, endpoint('mixer-for-enb')));
  return {
    enb: ports(enb, uplink.map(bindOf)),
    ue: ports(ue, downlink.map(bindOf)),
    mixer: { inputs: [...enb, ...ue].map(txOf), outputs: [...downlink, ...uplink] },
  };
}

interface Channel {
  readonly frequency: string | undefined;
  readonly antenna: number;
  readonly tx: string;
}

const txOf = ({ tx }: Channel): string => tx;
const bindOf = ({ bind }: MixerOutput): string => bind;

function ports(channels: readonly Channel[], senders: readonly string[]): ZmqPort[] {
  return channels.map(({ tx }, index) => ({ tx, rx: senders[index] ?? '' }));
}

function heardOn(receiver: Channel, senders: readonly Channel[], bind: string): MixerOutput {
  const heard = senders.filter(
    ({ frequency, antenna }) => frequency === receiver.frequency && antenna === receiver.antenna,
  );
  const silent = heard.length === 0;
  return { bind, sources: (silent ? senders.slice(0, 1) : heard).map(txOf), silent };
}
