import type { Socket } from 'node:net';

const CONTROL = 0xfe;
const OML = 0xff;
const CCM = { ping: 0, pong: 1, idGet: 4, idResponse: 5, idAck: 6 };

/** TS 52.021 8.1.1: a formatted message, or one of the manufacturer's own. */
const DISCRIMINATOR = { formatted: 0x80, manufacturer: 0x10 };
const MANUFACTURER = Buffer.from('\x0dcom.ipaccess\0');

export const TAG = { serialNumber: 0, name: 1, ipAddress: 6, macAddress: 7, unitId: 8 };

/** TS 52.021 8.2: class, then BTS, TRX and timeslot number. */
export type ManagedObject = readonly [objectClass: number, bts: number, trx: number, timeslot: number];

export interface OmlMessage {
  readonly type: number;
  readonly object: ManagedObject;
  readonly attributes: Buffer;
  readonly isManufacturers?: boolean;
}

export const withLength = (tag: number, value: Buffer): Buffer =>
  Buffer.concat([Buffer.of(tag, value.length >> 8, value.length & 0xff), value]);

/** The answer to a request for identity, which has the same form over UDP and TCP. */
export function identityResponse(request: Buffer, identity: ReadonlyMap<number, string>): Buffer {
  const tags = [...request.subarray(1)].filter((_, index) => index % 2 === 1);
  const items = tags.map((tag) => {
    const text = Buffer.from(`${identity.get(tag) ?? ''}\0`);
    return Buffer.concat([Buffer.of(0, text.length + 1, tag), text]);
  });
  return Buffer.concat([Buffer.of(CCM.idResponse), ...items]);
}

/** A station's end of a TCP connection in ip.access framing. It answers pings and says who it is. */
export class AbisLink {
  onOml: (message: OmlMessage) => void = () => undefined;
  onIdentified: () => void = () => undefined;
  #unread: Buffer = Buffer.alloc(0);

  constructor(
    readonly socket: Socket,
    private readonly identity: ReadonlyMap<number, string>,
  ) {
    socket.setNoDelay().on('error', () => undefined);
    socket.on('data', (chunk: Buffer) => {
      this.#unread = Buffer.concat([this.#unread, chunk]);
      while (this.#unread.length >= 3 && this.#unread.length >= 3 + this.#unread.readUInt16BE()) {
        const frame = this.#unread.subarray(0, 3 + this.#unread.readUInt16BE());
        this.#unread = this.#unread.subarray(frame.length);
        if (frame[2] === CONTROL) this.#control(frame.subarray(3));
        else if (frame[2] === OML) this.onOml(decode(frame.subarray(3)));
      }
    });
  }

  sendOml({ type, object, attributes, isManufacturers = false }: OmlMessage): void {
    const body = Buffer.concat([Buffer.of(type, ...object), attributes]);
    const discriminator = isManufacturers ? DISCRIMINATOR.manufacturer : DISCRIMINATOR.formatted;
    const header = Buffer.of(discriminator, 0x80, 0, body.length);
    this.#send(OML, Buffer.concat(isManufacturers ? [header, MANUFACTURER, body] : [header, body]));
  }

  #control(message: Buffer): void {
    if (message[0] === CCM.ping) this.#send(CONTROL, Buffer.of(CCM.pong));
    if (message[0] !== CCM.idGet) return;
    this.#send(CONTROL, identityResponse(message, this.identity));
    this.#send(CONTROL, Buffer.of(CCM.idAck));
    this.onIdentified();
  }

  #send(stream: number, payload: Buffer): void {
    this.socket.write(Buffer.concat([Buffer.of(payload.length >> 8, payload.length & 0xff, stream), payload]));
  }
}

function decode(frame: Buffer): OmlMessage {
  const isManufacturers = frame[0] === DISCRIMINATOR.manufacturer;
  const body = frame.subarray(isManufacturers ? 4 + MANUFACTURER.length : 4);
  const [type = 0, objectClass = 0, bts = 0, trx = 0, timeslot = 0] = body;
  return { type, object: [objectClass, bts, trx, timeslot], attributes: body.subarray(5), isManufacturers };
}
