import { CellrigError, type Endpoint } from '@cellrig/core';
import { cfg, type Config } from './config/config.js';

const SMPP_PORT = 2775;

export type SmscPolicy = 'closed' | 'accept-all';

/** An SMPP client, as the SMSC's config sees it. */
export interface SmppAccount {
  readonly systemId: string;
  /** Empty for an account that takes any password. */
  readonly password: string;
  setSmsc(smsc: { readonly addrPort: Endpoint }): void;
}

/** The SMS centre inside an MSC or NITB, which applications reach over SMPP. */
export class Smsc {
  readonly SMSC_POLICY_CLOSED = 'closed';
  readonly SMSC_POLICY_ACCEPT_ALL = 'accept-all';
  readonly addrPort: Endpoint;
  readonly #accounts = new Set<SmppAccount>();
  readonly #beforeStart: (method: string) => void;
  #policy: SmscPolicy = 'closed';

  /** `beforeStart` throws once the daemon has read its config. */
  constructor(addr: string, beforeStart: (method: string) => void) {
    this.addrPort = { addr, port: SMPP_PORT };
    this.#beforeStart = beforeStart;
  }

  /** Gives the client an account, with the system id and password that it has when the daemon starts. */
  esmeAdd(esme: SmppAccount): void {
    this.#beforeStart('smsc.esmeAdd');
    if (esme.systemId === '') throw new CellrigError('invalid', 'an ESME needs a system id to have an account');
    this.#accounts.add(esme);
    esme.setSmsc(this);
  }

  /** Whether clients without an account may bind. */
  setSmscPolicy(smscPolicy: SmscPolicy): void {
    this.#beforeStart('smsc.setSmscPolicy');
    if (![this.SMSC_POLICY_CLOSED, this.SMSC_POLICY_ACCEPT_ALL].includes(smscPolicy)) {
      throw new CellrigError(
        'invalid',
        `${JSON.stringify(smscPolicy)} is no SMSC policy: expected closed or accept-all`,
      );
    }
    this.#policy = smscPolicy;
  }

  /** The `smpp` node. Messages to numbers that no phone has go to the account that was added last. */
  config(): Config {
    const accounts = [...this.#accounts].map(
      ({ systemId, password }) => cfg`
        esme ${systemId}
         ${password === '' ? cfg`no password` : cfg`password ${password}`}
         default-route
      `,
    );
    return cfg`
      smpp
       local-tcp-ip ${this.addrPort.addr} ${this.addrPort.port}
       system-id cellrig
       policy ${this.#policy}
       ${accounts}
    `;
  }
}
