import { CellrigError, messageOf } from '@cellrig/core';
import { MongoClient, type Collection } from 'mongodb';
import { updateFor, type Profile } from './document.js';

/** A server that is there answers at once, and one that is not should fail the test soon. */
const CONNECT_MS = 5000;

/** The collection `subscribers` of one database, which the UDR, PCF, HSS and PCRF read. */
export class SubscriberStore {
  private constructor(
    private readonly client: MongoClient,
    private readonly server: string,
  ) {}

  /** The URI names the database. `server` names the server in messages, without a password. */
  static async connect(uri: string, server: string): Promise<SubscriberStore> {
    const client = await explained(`reach ${server}`, () =>
      MongoClient.connect(uri, { serverSelectionTimeoutMS: CONNECT_MS, connectTimeoutMS: CONNECT_MS }),
    );
    return new SubscriberStore(client, server);
  }

  async put(profiles: readonly Profile[]): Promise<void> {
    if (profiles.length === 0) return;
    const updates = profiles.map((profile) => ({
      updateOne: { filter: { imsi: profile.imsi }, update: updateFor(profile), upsert: true },
    }));
    await explained(`store subscribers in ${this.server}`, () => this.#subscribers().bulkWrite(updates));
  }

  async delete(imsi: string): Promise<void> {
    await explained(`delete ${imsi} from ${this.server}`, () => this.#subscribers().deleteOne({ imsi }));
  }

  async drop(): Promise<void> {
    const database = this.client.db();
    await explained(`drop the database ${database.databaseName} of ${this.server}`, () => database.dropDatabase());
  }

  close(): Promise<void> {
    return this.client.close();
  }

  #subscribers(): Collection {
    return this.client.db().collection('subscribers');
  }
}

async function explained<T>(what: string, step: () => Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (error) {
    throw new CellrigError('device', `cannot ${what}: ${messageOf(error)}`, { cause: error });
  }
}
