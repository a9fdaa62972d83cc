import { labClock } from '@cellrig/core';
import type { LocationArea } from '../codec/identity.js';
import { Protocol, type Message } from '../codec/message.js';
import { HandsetError } from '../errors.js';
import type { Cell } from '../rr/cell.js';
import { MmCause, rejection } from './causes.js';
import type { Line } from './line.js';
import { mm, type Service, type UpdateType } from './messages.js';
import type { Session } from './session.js';
import type { Subscriber } from './subscriber.js';
import type { Transaction } from './transaction.js';

// TS 24.008 table 11.1, in seconds.
const T3210 = 20;
const T3220 = 5;
const T3230 = 15;

/** 10.5.1.3: the code of a location area that was deleted. */
const NO_LAC = 0xfffe;

/** 4.4.4. Resolves when the network has accepted. */
export async function updateLocation(line: Line, subscriber: Subscriber, type: UpdateType): Promise<void> {
  const session = await line.connect('location-update', ({ arfcn, info }) => {
    const from: LocationArea = subscriber.area ?? { plmn: info.area.plmn, lac: NO_LAC };
    return mm.updateRequest(type, from, subscriber.equipment.classmark1(arfcn), subscriber.credentials());
  });
  await answer(session, subscriber, 'answer to the location update', T3210, (reply) => {
    if (reply.type === 'update-rejected') throw rejection('the location update', reply.cause, session.challenged);
    if (reply.type !== 'update-accepted') return undefined;
    subscriber.assign(reply.area, reply.identity);
    if (reply.identity?.type === 'tmsi') session.send(mm.reallocationComplete());
    return true;
  });
}

/** 4.3.4. The network does not answer: it releases the channel. */
export async function detach(line: Line, subscriber: Subscriber): Promise<void> {
  const session = await line.connect('signalling', ({ arfcn }) =>
    mm.detach(subscriber.equipment.classmark1(arfcn), subscriber.credentials().identity),
  );
  const timer = labClock.setTimeout(
    () => session.connection.release(new HandsetError('timeout', 'the network kept the channel after the detach')),
    T3220 * 1000,
  );
  await session.closed;
  clearTimeout(timer);
}

const PROTOCOLS = { call: Protocol.CC, emergency: Protocol.CC, sms: Protocol.SMS, supplementary: Protocol.SS } as const;

/** 4.5.1.1: on the connection that a call or a message is using, or else on a new one. */
export async function requestService(line: Line, subscriber: Subscriber, service: Service): Promise<Transaction> {
  const request = ({ arfcn }: Cell): Message =>
    mm.serviceRequest(service, subscriber.equipment.classmark2(arfcn), subscriber.credentials());
  const accepted = async (session: Session): Promise<Transaction> => {
    await answer(session, subscriber, 'answer to the service request', T3230, (reply) => {
      if (reply.type !== 'service-rejected') return reply.type === 'service-accepted' ? true : undefined;
      if (reply.cause === MmCause.IMSI_UNKNOWN_IN_VLR) subscriber.forget();
      throw rejection('the service request', reply.cause, session.challenged);
    });
    return session.begin(PROTOCOLS[service]);
  };

  await line.session?.decided();
  const shared = line.session;
  if (shared?.inUse) {
    shared.replies.clear();
    shared.send(request(shared.connection.cell));
    try {
      return await accepted(shared);
    } catch (error) {
      // The request may have crossed the release of the channel.
      if (!(error instanceof HandsetError && error.code === 'released')) throw error;
    }
  }
  return accepted(await line.connect(service === 'call' || service === 'emergency' ? service : 'signalling', request));
}

async function answer(
  session: Session,
  subscriber: Subscriber,
  ...wait: Parameters<typeof session.replies.expect<true>>
): Promise<void> {
  try {
    await session.replies.expect(...wait);
  } catch (error) {
    if (!(error instanceof HandsetError)) throw error;
    if (error.code === 'timeout' && !session.inUse) session.connection.release(error);
    // After rejecting the authentication, a network may just release the channel.
    throw error.code === 'released' ? (subscriber.invalid ?? error) : error;
  }
}
