/** A server's connection string. The standard's URL cannot hold its list of hosts. */
export class ServerUri {
  readonly hosts: string;
  /** The password, as it is written. */
  readonly secrets: readonly string[];
  readonly #front: string;
  readonly #options: readonly string[];

  constructor(uri: string) {
    const parts = /^(\S+?:\/\/)([^/?]*@)?([^/?]*)\/?([^?]*)\??(.*)$/.exec(uri) ?? [];
    const [, scheme = '', login = '', hosts = '', database = '', query = ''] = parts;
    this.hosts = hosts;
    this.secrets = /:(.+)@$/.exec(login)?.slice(1) ?? [];
    this.#front = scheme + login;
    const options = query.split('&').filter(Boolean);
    // A login is checked against the URI's database unless it says otherwise, and a test's database has no users.
    const needsSource = login !== '' && !options.some((option) => /^authSource=/i.test(option));
    this.#options = needsSource ? [...options, `authSource=${database || 'admin'}`] : options;
  }

  /** The URI of another database, perhaps by another way to the server. */
  of(database: string, hosts = this.hosts): string {
    return `${this.#front}${hosts}/${database}${this.#options.length > 0 ? '?' : ''}${this.#options.join('&')}`;
  }
}
