import { StringDecoder } from 'node:string_decoder';

// RFC 854
const IAC = 255;
const SUBNEGOTIATION = 250;
const SUBNEGOTIATION_END = 240;
const FIRST_OPTION_VERB = 251;

/** `OsmoBSC> `, `OsmoBSC# ` or `OsmoBSC(config-net)# ` */
const PROMPT = /^([\w.-]+)(?:\([^)]*\))?[>#] (.*)$/;

/** What a VTY has printed, without the telnet protocol around it. */
export class VtyScreen {
  readonly #utf8 = new StringDecoder();
  #state: 'text' | 'command' | 'option' | 'subnegotiation' = 'text';
  #text = '';
  #hostname: string | undefined;

  push(chunk: Buffer): void {
    const printed = Buffer.from(chunk.filter((byte) => this.#isText(byte)));
    this.#text += this.#utf8.write(printed).replace(/[\r\0]/g, '');
  }

  /** Whether the first prompt has been taken. */
  isGreeted(): boolean {
    return this.#hostname !== undefined;
  }

  /** Once the screen ends in a prompt that is followed by `typed`: clears it and gives the lines above the prompt. */
  takeAnswer(typed = ''): string[] | undefined {
    const lastLine = this.#text.lastIndexOf('\n') + 1;
    const [, hostname, rest] = PROMPT.exec(this.#text.slice(lastLine)) ?? [];
    if (rest !== typed || hostname !== (this.#hostname ?? hostname)) return undefined;
    const lines = this.#text.slice(0, lastLine).split('\n').slice(0, -1);
    this.#hostname = hostname;
    this.#text = '';
    return lines;
  }

  #isText(byte: number): boolean {
    switch (this.#state) {
      case 'text':
        if (byte !== IAC) return true;
        this.#state = 'command';
        break;
      case 'command':
        if (byte === SUBNEGOTIATION) this.#state = 'subnegotiation';
        else this.#state = byte >= FIRST_OPTION_VERB && byte !== IAC ? 'option' : 'text';
        break;
      case 'option':
        this.#state = 'text';
        break;
      case 'subnegotiation':
        if (byte === SUBNEGOTIATION_END) this.#state = 'text';
    }
    return false;
  }
}
