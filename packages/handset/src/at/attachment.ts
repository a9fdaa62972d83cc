import type { PacketService } from '../packet/packet-service.js';
import { Changes } from './changes.js';
import { CME, oneOf, Refusal, Setting, type Commands, type Terminal } from './command.js';
import { registrationStatus } from './network.js';
import type { Phone } from './phone.js';
import { information, type Value } from './syntax.js';

/** How long +CGATT waits for the SGSN. After that the outcome comes as an unsolicited result. */
const CONFIRM_SECONDS = 10;
const STATUS = { detached: 0, attaching: 2, denied: 3 } as const;

/** GPRS attach (TS 27.007 10.1.9, 10.1.15, 10.1.19 and 10.1.20). */
export function attachmentCommands(phone: Phone, packet: PacketService, terminal: Terminal): Commands {
  const reporting = new Setting('+CGREG', [0, 1, 2]);
  const events = new Setting('+CGEREP', [0, 1, 2]);
  const changes = new Changes();
  let last = packet.attachment.state;

  const status = (): Value[] => {
    const { state } = packet.attachment;
    return state === 'attached' ? registrationStatus(phone, reporting.value === 2) : [STATUS[state]];
  };

  packet.on('attachment', ({ state }) => {
    if (last === 'attached' && state === 'denied' && events.value > 0) terminal.notify('+CGEV: NW DETACH');
    if (state !== last && reporting.value > 0) terminal.notify(information('+CGREG', ...status()));
    last = state;
    changes.signal();
  });
  phone.on('registration', () => {
    if (last === 'attached' && reporting.value > 0) terminal.notify(information('+CGREG', ...status()));
  });

  return {
    '+CGATT': {
      set: async ([attach]) => {
        if (oneOf(attach, [0, 1]) === 0) return packet.detach();
        if (phone.registration.state === 'off') throw Refusal.equipment(CME.noService);
        packet.attach();
        await changes.until(() => packet.attachment.state !== 'attaching', CONFIRM_SECONDS);
        if (packet.attachment.state === 'denied') throw Refusal.equipment(CME.notAllowed);
      },
      read: () => information('+CGATT', Number(packet.attachment.state === 'attached')),
      test: () => '+CGATT: (0,1)',
    },
    '+CGREG': {
      set: reporting.set,
      test: reporting.test,
      read: () => information('+CGREG', reporting.value, ...status()),
    },
    '+CGEREP': events,
    // The phone declines every context that the network offers.
    '+CGAUTO': new Setting('+CGAUTO', [0]),
  };
}
