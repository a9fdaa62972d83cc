/** The places where a ping and its reply are looked for, in the order in which they pass them. */
const HOPS = {
  ueOut: {
    place: "into the UE's tunnel",
    hop: "the UE's tunnel",
    reason: 'they never enter it. The UE has no session, or its namespace no route',
  },
  stationOut: {
    place: 'GTP-U uplink, from the base station',
    hop: 'the GTP-U uplink',
    reason: "they enter the UE's tunnel, and the base station sends none on. Look at the radio link, and its firewall",
  },
  coreIn: {
    place: "GTP-U uplink, at the core's host",
    hop: 'the GTP-U uplink',
    reason: "the base station sends them, and none reaches the core's host. Look at routes and filters for UDP 2152",
  },
  tunnelIn: {
    place: "out of the core's tunnel",
    hop: 'the GTP-U uplink',
    reason:
      "they reach the core's host, and none comes out of its tunnel. A firewall there drops UDP 2152, " +
      'or the user plane is down or has lost the session',
  },
  tunnelOut: {
    place: "replies into the core's tunnel",
    hop: "the core's tunnel",
    reason: "they come out of it, and no reply goes in. Look at that host's firewall, and its route to the UE",
  },
  coreOut: {
    place: 'GTP-U downlink, from the core',
    hop: 'the GTP-U downlink',
    reason:
      "replies enter the core's tunnel, and the core sends none on. Its firewall drops UDP 2152, " +
      'or the user plane holds them for a UE that does not answer paging',
  },
  stationIn: {
    place: "GTP-U downlink, at the base station's host",
    hop: 'the GTP-U downlink',
    reason: "the core sends replies, and none reaches the base station's host. Look at routes and filters for UDP 2152",
  },
  ueIn: {
    place: "replies out of the UE's tunnel",
    hop: 'the GTP-U downlink',
    reason:
      "replies reach the base station's host, and none comes out of the UE's tunnel. A firewall there drops " +
      'UDP 2152, or the radio link is down',
  },
} as const;

export type Place = keyof typeof HOPS;

/** How many probes were seen at each place; undefined where nobody could look. */
export type Sightings = Readonly<Record<Place, number | undefined>>;

const PLACES = Object.keys(HOPS) as Place[];

function headline(ue: string, seen: Sightings, answered: boolean): string {
  if (answered)
    return `a ping from ${ue} to the core's tunnel is answered now, so the fault lies beyond it or has passed`;
  // A packet that was seen further on has passed all the places before.
  const reached = PLACES.findLastIndex((place) => Boolean(seen[place]));
  const next = PLACES[reached + 1];
  if (next === undefined)
    return `the packets of ${ue} stop at the UE's tunnel: replies come out of it, and its namespace drops them`;
  if (seen[next] !== undefined) return `the packets of ${ue} stop at ${HOPS[next].hop}: ${HOPS[next].reason}`;
  return `the packets of ${ue} cannot be followed to where they stop: that takes tcpdump on each host, with CAP_NET_RAW or sudo`;
}

export function verdict(ue: string, seen: Sightings, answered: boolean): string {
  const rows = PLACES.map((place) => `  ${String(seen[place] ?? '?').padStart(2)} ${HOPS[place].place}`);
  return [headline(ue, seen, answered), ...rows].join('\n');
}
