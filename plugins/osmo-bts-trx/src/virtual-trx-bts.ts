import { CellrigError, messageOf } from '@cellrig/core';
import { Air } from '@cellrig/handset';
import { sharedReceiver } from '@cellrig/osmocom';
import { TrxBts } from './trx-bts.js';
import { transceiverAddr } from './whereabouts.js';

/** osmo-bts-trx, unmodified, with the software phones' transceiver in place of radio hardware. */
export class VirtualTrxBts extends TrxBts {
  #served = false;

  override async start(keepalive = false): Promise<void> {
    await super.start(keepalive);
    this.context.defer(() => this.stop());
  }

  /** At one signal osmo-bts ramps its power down for many seconds. At a second it exits, which harms no radio here. */
  override async stop(): Promise<void> {
    await this.pcu().stop();
    if (this.running()) this.process.kill('SIGINT');
    await super.stop();
  }

  protected override async prepare(): Promise<void> {
    if (this.#served) return;
    const { context, conf } = this;
    const label = this.label();
    const site = { label, stationAddr: conf.addr, addr: transceiverAddr(conf), carriers: this.numTrx() };
    await sharedReceiver(context, Air)
      .serve(site)
      .catch((cause: unknown) => {
        throw new CellrigError('device', `${label}: ${messageOf(cause)}`, { cause });
      });
    this.#served = true;
  }
}
