import { Request, Router } from 'zeromq';
import type { Air, Direction, Radio } from './air.js';
import { SampleQueue } from './sample-queue.js';

/** A radio's place at the mixer. The endpoints are named from the radio's side: it binds `tx` and connects to `rx`. */
export interface SeatPlan {
  readonly sends: Direction;
  readonly channels: readonly { readonly band: string; readonly tx: string; readonly rx: string }[];
}

/** Serves one channel of a radio's receiver, which asks with one byte and gets I and Q as 32-bit floats. */
class Outlet {
  // A Reply socket would owe its next samples to a program that has ended.
  readonly #socket = new Router();
  readonly #queue = new SampleQueue();
  /** The envelope of the request that is open. */
  #asker: Buffer[] | undefined;

  async open(endpoint: string): Promise<void> {
    await this.#socket.bind(endpoint);
    void this.#takeRequests();
  }

  offer(samples: Float32Array): void {
    this.#queue.push(samples);
    this.#answer();
  }

  clear(): void {
    this.#queue.take();
    this.#asker = undefined;
  }

  async #takeRequests(): Promise<void> {
    for await (const frames of this.#socket) {
      this.#asker = frames.slice(0, -1);
      this.#answer();
    }
  }

  #answer(): void {
    if (!this.#asker || this.#queue.length === 0) return;
    const { buffer, byteOffset, byteLength } = this.#queue.take();
    void this.#socket.send([...this.#asker, Buffer.from(buffer, byteOffset, byteLength)]);
    this.#asker = undefined;
  }
}

/** Carries a radio's samples to the air and back, for each run of its program. Resolves when it can connect. */
export async function openSeat(air: Air, { sends, channels }: SeatPlan): Promise<void> {
  const outlets = channels.map(() => new Outlet());
  await Promise.all(channels.map(({ rx }, channel) => outlets[channel]?.open(rx) ?? Promise.resolve()));
  const radio: Radio = {
    sends,
    bands: channels.map(({ band }) => band),
    hear: (channel, samples) => outlets[channel]?.offer(samples),
  };

  const listen = (): void => {
    const sockets = channels.map(({ tx }, channel) => pull(tx, (samples) => air.transmit(radio, channel, samples)));
    for (const socket of sockets) {
      socket.events.on('disconnect', () => {
        if (socket.closed) return;
        for (const each of sockets) each.close();
        air.leave(radio);
        for (const outlet of outlets) outlet.clear();
        listen();
      });
    }
  };
  listen();
}

/** Asks a transmitter for samples until the socket is closed. */
function pull(endpoint: string, onSamples: (samples: Float32Array) => void): Request {
  const socket = new Request({ linger: 0 });
  const isOpen = (): boolean => !socket.closed;
  const pump = async (): Promise<void> => {
    while (isOpen()) {
      await socket.send('?');
      const [bytes] = await socket.receive();
      // A copy, since a message's bytes need not be aligned for floats.
      if (isOpen()) onSamples(new Float32Array(new Uint8Array(bytes ?? []).buffer));
    }
  };
  socket.connect(endpoint);
  pump().catch((error: unknown) => {
    if (isOpen()) throw error;
  });
  return socket;
}
