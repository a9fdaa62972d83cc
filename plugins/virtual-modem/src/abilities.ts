import { CellrigError, type Attenuation, type CallHolding, type Dtmf, type Speech, type Terminal } from '@cellrig/core';
import type { Handset } from '@cellrig/handset';

/** What the abilities need of the modem that has them. */
export interface Owner {
  readonly phone: Handset;
  readonly label: string;
  /** The phone's number for a call that has not ended. */
  numberOf(callId: string): number | undefined;
  /** Why a call has ended. */
  endOf(callId: string): string | undefined;
  perform(action: string, perform: () => Promise<void>): Promise<void>;
}

type Abilities = Speech & CallHolding & Dtmf & Attenuation & Pick<Terminal, 'capabilities'>;

/** The capabilities of a software phone beyond those of `Modem`. */
export function abilitiesOf(owner: Owner): Abilities {
  const { phone, label } = owner;
  const activeCall = (callId: string, held = false): number => {
    const call = phone.calls.find(({ id }) => id === owner.numberOf(callId));
    if (call?.state === 'active' && (held || !call.held)) return call.id;
    if (call) throw new CellrigError('invalid', `${callId} of ${label} is ${call.held ? 'on hold' : 'not active yet'}`);
    const end = owner.endOf(callId);
    if (end === undefined) throw new CellrigError('invalid', `${label} has no call ${JSON.stringify(callId)}`);
    throw new CellrigError('device', `${callId} of ${label} has ended: ${end}`);
  };
  return {
    capabilities: () => ['speech', 'callHolding', 'dtmf', 'attenuation'],
    callListen(callId) {
      activeCall(callId);
      phone.listen();
    },
    callAudio(callId) {
      activeCall(callId);
      return phone.audio;
    },
    callHold(callId) {
      return owner.perform(`hold ${callId}`, () => phone.hold(activeCall(callId)));
    },
    callRetrieve(callId) {
      return owner.perform(`retrieve ${callId}`, () => phone.retrieve(activeCall(callId, true)));
    },
    callSendDtmf(callId, digits) {
      return owner.perform(`send the tones ${digits}`, () => phone.sendDtmf(activeCall(callId), digits));
    },
    setAttenuation(bts, decibels) {
      if (!(Number.isFinite(decibels) && decibels >= 0))
        throw new CellrigError(
          'invalid',
          `an attenuation is a number of decibels from 0 up, and ${label} got ${decibels}`,
        );
      phone.attenuate(bts.label(), decibels);
    },
    isServedBy(bts) {
      return phone.station === bts.label();
    },
  };
}
