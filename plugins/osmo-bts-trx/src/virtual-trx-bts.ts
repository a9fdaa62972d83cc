import { CellrigError, messageOf } from '@cellrig/core';
import { Air } from '@cellrig/handset';
import { sharedReceiver } from '@cellrig/osmocom';
import { TrxBts } from './trx-bts.js';
import { transceiverAddr } from './whereabouts.js';

const STALLS = [
  ['No more clock from transceiver', 'cellrig, which is its transceiver, got no CPU for 400 frames'],
  ['PC clock skew', 'osmo-bts-trx got no CPU for 50 frames'],
] as const;

/** osmo-bts-trx, unmodified, with the software phones' transceiver in place of radio hardware. */
export class VirtualTrxBts extends TrxBts {
  #served = false;

  override async start(keepalive = false): Promise<void> {
    await super.start(keepalive);
    this.context.defer(() => this.stop());
    if (!keepalive) this.process.onLine((line) => this.#explainClockLoss(line));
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

  /** The station blames osmo-trx either way, and exits with status 0 some seconds later. */
  #explainClockLoss(line: string): void {
    const stalled = STALLS.find(([sign]) => line.includes(sign))?.[1];
    if (stalled === undefined) return;
    const advice = 'Give the machine less to do, with a lower -j or --speed';
    this.context.fail(new CellrigError('device', `${this.label()} has lost its frame clock: ${stalled}. ${advice}`));
  }
}
