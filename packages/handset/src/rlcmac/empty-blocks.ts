import { GsmtapLink } from '../radio/gsmtap-link.js';
import type { PhysicalChannel, RadioLink } from '../radio/link.js';
import type { PacketHooks } from '../rr/packet-hooks.js';
import { reply } from './control-replies.js';

/** A dummy from no TLLI, which the PCU ignores. tshark would take a block of no length for a malformed one. */
const NOTHING = reply.dummy(0xffffffff);

/** The PDCHs of each station that are served already, by whichever phone learnt of them first. */
const served = new WeakMap<RadioLink, Set<string>>();

/**
 * A receiver reports every uplink block, empty ones too, and those reports are osmo-pcu's only clock. osmo-bts-virtual
 * makes none. Its PCU then quotes wrong frames in its assignments, and never finds out that a poll went unanswered.
 * So on that radio a block that says nothing goes up every 26 frames, on each PDCH that is sending.
 */
export function reportEmptyBlocks(radio: PacketHooks, where: PhysicalChannel): void {
  const link = radio.cell?.link;
  if (!(link instanceof GsmtapLink)) return;
  const channels = served.get(link) ?? new Set();
  const key = JSON.stringify([where.carrier, where.timeslot]);
  if (channels.has(key)) return;
  served.set(link, channels.add(key));
  const channel = radio.open(where, (_, frame) => frame % 26 === 0 && channel.send(frame, NOTHING));
}
