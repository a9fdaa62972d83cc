import { CellrigError, messageOf, type Child, type Command } from '@cellrig/core';
import type { Client } from 'ssh2';
import { logIn, type LoginOptions } from './login.js';
import { Session } from './session.js';
import type { Settings } from './settings.js';
import { launchLine } from './shell.js';
import { Watchdog } from './watchdog.js';

/** One login, with the programs that live as long as it does. */
export class Connection {
  #loss: string | undefined;

  private constructor(
    private readonly client: Client,
    readonly watchdog: Watchdog,
    private readonly title: string,
    silenceLimit: number,
  ) {
    const lose = (reason: string): void => {
      this.#loss ??= reason;
      client.destroy();
    };
    // Ahead of ssh2's own listeners, which close the channels.
    client.prependListener('error', (error: Error & { level?: string }) =>
      lose(error.level === 'client-timeout' ? `no answer for ${silenceLimit} s` : error.message),
    );
    client.on('close', () => lose('the other end closed it'));
    void watchdog.ended.then(() => lose('the other end closed it'));
  }

  /** `title` names the host in messages. */
  static async open(settings: Settings, title: string, options: LoginOptions): Promise<Connection> {
    let client: Client | undefined;
    try {
      client = await logIn(settings, options);
      const watchdog = await Watchdog.start(client, settings.silenceLimit);
      return new Connection(client, watchdog, title, settings.silenceLimit);
    } catch (error) {
      client?.destroy();
      const code = error instanceof CellrigError ? error.code : 'device';
      throw new CellrigError(code, `cannot log in to ${title}: ${messageOf(error)}`, { cause: error });
    }
  }

  /** Why the connection is gone; undefined while it stands. */
  loss(): string | undefined {
    return this.#loss && `lost the connection to ${this.title}: ${this.#loss}`;
  }

  /** Undefined when the server allows no more sessions on this connection. */
  async spawn(command: Command): Promise<Child | undefined> {
    const { watchdog } = this;
    // A command that cannot be passed on is refused before it costs a session.
    launchLine(command);
    let session: Session | undefined;
    try {
      session = await Session.open(this.client);
      const group = await session.group();
      const state = { running: true };
      const forget = (): void => {
        if (state.running) watchdog.forget(group);
        state.running = false;
      };
      // On `exit`, since a child that is left behind keeps the channel open.
      session.channel.once('exit', forget).once('close', forget);
      await watchdog.watch(group);
      await session.launch(launchLine({ ...command, env: { ...command.env, ...watchdog.envOf(group) } }));
      session.passOutputOn();
      return {
        pid: group,
        stdin: session.channel,
        stdout: session.stdout,
        stderr: session.stderr,
        exited: session
          .drained()
          .then((exit) =>
            exit.code === null && exit.signal === null
              ? { ...exit, cause: this.loss() ?? `${this.title} closed the session` }
              : exit,
          ),
        kill: (signal) => {
          if (state.running) watchdog.signal(group, signal);
        },
      };
    } catch (error) {
      session?.channel.close();
      if (!session && /channel open failure/i.test(messageOf(error))) return undefined;
      const [program] = command.argv;
      const loss = this.loss();
      if (loss) throw new CellrigError('device', `cannot start ${program}: ${loss}`);
      const place = command.cwd === undefined ? this.title : `${this.title} in ${command.cwd}`;
      throw new CellrigError('process-failed', `cannot start ${program} on ${place}: ${messageOf(error)}`);
    }
  }

  async close(): Promise<void> {
    const wasLost = this.#loss !== undefined;
    this.#loss ??= 'the test has ended';
    if (!wasLost) await this.watchdog.dismiss();
    this.client.destroy();
  }
}
