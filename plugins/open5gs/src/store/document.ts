import type { DataNetwork, Rates, Slice } from '@cellrig/5g';
import { Long, type Document } from 'mongodb';

/** A subscriber, with nothing left to the core's choice but the QoS. */
export interface Profile extends Rates {
  readonly imsi: string;
  readonly msisdn?: string;
  readonly ki: string;
  readonly opc: string;
  readonly slices: readonly (Slice & { readonly dnns: readonly DataNetwork[] })[];
}

const GIGABIT = 1e9;
const LARGEST_VALUE = 2 ** 31 - 1;
const SESSION_TYPE_IPV4 = 1;
/** TS 33.501 6.1.3.2: the first bit of the authentication management field is set, as for E-UTRAN. */
const AMF = '8000';
/** TS 29.212 5.3.46 and 5.3.47, as Open5GS numbers them: 1 is disabled. */
const NO_PREEMPTION = { pre_emption_capability: 1, pre_emption_vulnerability: 1 };

/** The value has 32 bits, and the unit is a power of 1000. */
function rate(bitsPerSecond = GIGABIT): Document {
  let [value, unit] = [bitsPerSecond, 0];
  for (; value > LARGEST_VALUE; unit++) value /= 1000;
  return { value: Math.round(value), unit };
}

const ambr = ({ downlink, uplink }: Rates): Document => ({ downlink: rate(downlink), uplink: rate(uplink) });

function session({ name, qos = {}, ipv4 }: DataNetwork): Document {
  return {
    name,
    type: SESSION_TYPE_IPV4,
    qos: { index: qos.index ?? 9, arp: { priority_level: qos.priority ?? 8, ...NO_PREEMPTION } },
    ambr: ambr(qos),
    ...(ipv4 !== undefined && { ue: { ipv4 } }),
    pcc_rule: [],
  };
}

/** The update that makes or replaces a subscriber. One that exists keeps its sequence number, which its SIM knows. */
export function updateFor(profile: Profile): Document {
  return {
    $set: {
      schema_version: 1,
      msisdn: profile.msisdn ? [profile.msisdn] : [],
      'security.k': profile.ki,
      'security.opc': profile.opc,
      'security.amf': AMF,
      ambr: ambr(profile),
      slice: profile.slices.map(({ sst, sd, dnns }) => ({
        sst,
        ...(sd !== undefined && { sd: sd.toLowerCase() }),
        default_indicator: true,
        session: dnns.map(session),
      })),
      // TS 29.272 7.3: service granted, packet data only, no handover to non-3GPP access, an update every 12 minutes.
      subscriber_status: 0,
      network_access_mode: 2,
      access_restriction_data: 32,
      subscribed_rau_tau_timer: 12,
    },
    // Open5GS passes over a number that is not of 64 bits.
    $setOnInsert: { 'security.sqn': Long.fromNumber(32) },
  };
}
