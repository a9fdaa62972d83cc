// The part of the smpp package that this plugin uses. The package brings no types.
declare module 'smpp' {
  import type { EventEmitter } from 'node:events';

  export interface Pdu {
    readonly command: string;
    readonly command_status: number;
    readonly sequence_number: number;
    readonly esm_class?: number;
    readonly source_addr?: string;
    readonly destination_addr?: string;
    readonly user_message_reference?: number;
    /** Decoded, for the codings that the package knows. `udh` has a buffer for each information element. */
    readonly short_message?: { readonly message: string | Buffer; readonly udh?: readonly Buffer[] };
    isResponse(): boolean;
    response(): Pdu;
  }

  export interface Session extends EventEmitter {
    /** Numbers a request. Returns false when the connection is closed. */
    send(pdu: Pdu): boolean;
    destroy(): void;
  }

  interface Encoding {
    match(text: string): boolean;
    encode(text: string): Buffer;
  }

  const smpp: {
    readonly PDU: new (command: string, fields?: object) => Pdu;
    /** `ASCII` is in fact the default alphabet of TS 23.038, a septet to an octet. */
    readonly encodings: Readonly<Record<'ASCII' | 'UCS2', Encoding>>;
    readonly errors: Readonly<Record<string, number>>;
    connect(options: { host: string; port: number; noDelay: boolean }): Session;
  };
  export default smpp;
}
