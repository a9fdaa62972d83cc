import type { Context, IpAddress } from '@cellrig/core';
import { cfg, Daemon, daemonAddr, type Config, type Version } from '@cellrig/osmocom';

const M3UA_PORT = 2905;

/** From libosmo-sigtran 2.2 on, an `asp` node is to end with its state. Earlier releases do not know the line. */
const enabled = (hasSigtran22: boolean): Config | false => hasSigtran22 && cfg`no shutdown`;

/** An MSC's or BSC's place in the signalling network. */
export interface SignallingPoint {
  readonly name: string;
  readonly addr: string;
  readonly routingContext: number;
  readonly pointCode: string;
}

/** osmo-stp, which routes SCCP between MSCs and BSCs. */
export class Stp extends Daemon {
  readonly #points: SignallingPoint[] = [];

  constructor(context: Context, addr: string) {
    super(context, { program: 'osmo-stp', vtyPort: 4239 }, addr);
  }

  /** Gives a daemon the next point code, from 0.0.1 on, in the 3.8.3 bits of ITU-T Q.708. */
  addPoint(role: string, addr: string): SignallingPoint {
    const number = this.#points.length + 1;
    const point = {
      name: `${role}-${number}`,
      addr,
      routingContext: number,
      pointCode: `0.${number >> 3}.${number & 7}`,
    };
    this.#points.push(point);
    return point;
  }

  /** The lines under `cs7 instance 0` with which that daemon reaches this STP. */
  clientConfig({ name, addr, routingContext, pointCode }: SignallingPoint, hasSigtran22: boolean): Config {
    return cfg`
      point-code ${pointCode}
      asp asp-${name} ${M3UA_PORT} 0 m3ua
       local-ip ${addr}
       remote-ip ${this.addr()}
       role asp
       sctp-role client
       ${enabled(hasSigtran22)}
      as as-${name} m3ua
       asp asp-${name}
       routing-key ${routingContext} ${pointCode}
    `;
  }

  protected config(version: Version): Config {
    // A client that is listed here is active within milliseconds. One that was made after the STP's start registers
    // its own routing key, which it does only after waiting 2 s for a notification.
    const clients = this.#points.map(
      ({ name, addr, routingContext, pointCode }) => cfg`
        asp asp-${name} 0 ${M3UA_PORT} m3ua
         local-ip ${this.addr()}
         remote-ip ${addr}
         role sg
         sctp-role server
         ${enabled(version.atLeast(2, 2))}
        as as-${name} m3ua
         asp asp-${name}
         routing-key ${routingContext} ${pointCode}
      `,
    );
    return cfg`
      cs7 instance 0
       xua rkm routing-key-allocation dynamic-permitted
       ${clients}
       route-table system
        ${this.#points.map(({ name, pointCode }) => cfg`update route ${pointCode} 7.255.7 linkset as-${name}`)}
       listen m3ua ${M3UA_PORT}
        local-ip ${this.addr()}
        accept-asp-connections dynamic-permitted
    `;
  }
}

export default async function createStp(context: Context, ipAddress?: IpAddress): Promise<Stp> {
  return new Stp(context, await daemonAddr(context, ipAddress));
}
