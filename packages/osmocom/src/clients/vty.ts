import { CellrigError, type Context, type Endpoint } from '@cellrig/core';
import { Connection, Session } from './connection.js';
import { VtyScreen } from './vty-screen.js';

const ANSWER_TIMEOUT = 10;
const ERASE_LINE = '\x15';
const NOT_UNDERSTOOD = /^% (Unknown command|Command incomplete|Ambiguous command|There is no matched command)/;

export interface VtyOptions {
  /** Seconds for each command. */
  readonly timeout?: number;
  /** Whether a command that the daemon does not understand is an error. Default: true. */
  readonly strict?: boolean;
}

/** A client of an Osmocom daemon's telnet console. It stays in the node that the last command left it in. */
export class Vty {
  readonly #connection: Connection<VtyScreen>;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(context: Context, program: string, endpoint: Endpoint) {
    this.#connection = new Connection(context, `VTY of ${program}`, endpoint, () => new VtyScreen());
  }

  /** Resolves to the lines of the answer. A command that ends in `?` gives the help for it. */
  cmd(commandStr: string, timeout = ANSWER_TIMEOUT, strict = true): Promise<string[]> {
    return this.#inTurn(() => this.#exchange(commandStr, timeout, strict));
  }

  /** Sends the commands in order, with no other between them. Resolves to the answer of each. */
  cmds(...commands: readonly (string | VtyOptions)[]): Promise<string[][]> {
    const { timeout = ANSWER_TIMEOUT, strict = true } = commands.find((item) => typeof item !== 'string') ?? {};
    return this.#inTurn(async () => {
      const answers: string[][] = [];
      for (const command of commands) {
        if (typeof command === 'string') answers.push(await this.#exchange(command, timeout, strict));
      }
      return answers;
    });
  }

  /** The next command connects again, in the top node. */
  disconnect(): void {
    this.#connection.close();
  }

  #inTurn<T>(job: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(job);
    this.#queue = result.catch(() => undefined);
    return result;
  }

  #exchange(command: string, timeout: number, strict: boolean): Promise<string[]> {
    return this.#connection.use(JSON.stringify(command), async (session) => {
      // The console acts on these as they are typed, so the rest would become a command of its own.
      if (/\p{Cc}|\?./u.test(command)) {
        throw new CellrigError('invalid', 'a command is one line, and has a "?" only at its end');
      }
      const answer = await converse(session, command, timeout).catch((error: unknown) => {
        // A late answer would be taken for that of the next command.
        session.close();
        throw error;
      });
      const complaint = answer.find((line) => NOT_UNDERSTOOD.test(line));
      if (strict && complaint !== undefined) throw new CellrigError('rejected', complaint.slice(2));
      return answer;
    });
  }
}

async function converse(session: Session<VtyScreen>, command: string, timeout: number): Promise<string[]> {
  const prompt = (typed?: string): Promise<string[]> => session.receive((screen) => screen.takeAnswer(typed), timeout);
  if (!session.reader.isGreeted()) await prompt();
  const asksForHelp = command.endsWith('?');
  session.send(asksForHelp ? command : `${command}\r`);
  const echoed = await prompt(asksForHelp ? command.slice(0, -1) : '');
  if (asksForHelp) {
    session.send(`${ERASE_LINE}\r`);
    await prompt();
  }
  return echoed.slice(1);
}

/** Whether a prompt comes. A daemon listens early in its start, and prompts only once its main loop runs. */
export async function vtyPrompts(endpoint: Endpoint): Promise<boolean> {
  const session = new Session(endpoint, new VtyScreen());
  try {
    await session.receive((screen) => screen.takeAnswer(), ANSWER_TIMEOUT);
    return true;
  } catch {
    return false;
  } finally {
    session.close();
  }
}
