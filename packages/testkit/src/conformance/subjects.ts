import { CellrigError, bts, enb, epc, modem, powerSupply } from '@cellrig/core';
import type {
  BtsController,
  Child,
  ConformanceSuite,
  Context,
  Epc,
  LiteralMapping,
  Network,
  ResourceClass,
} from '@cellrig/core';
import { startStandInBsc } from './stand-in-bsc.js';

/** As a test would get it, without a reservation. */
async function resource<T>(context: Context, resourceClass: ResourceClass<T>, conf: LiteralMapping): Promise<T> {
  const instance = await context.create(resourceClass, conf);
  await resourceClass.prepare?.(instance, context);
  return instance;
}

const AWKWARD = `a b 'c' "d" $HOME *;\\`;

/** The suites for the kinds that core defines. */
export const SUBJECTS: Readonly<Record<string, ConformanceSuite>> = {
  async bts(context, conf, makePeer) {
    const station = await resource(context, bts, conf);
    const bsc = await (makePeer ? makePeer<BtsController>(station) : startStandInBsc(context));
    station.setBsc(bsc);
    return {
      names: { start: 'start()', state: "the BSC's btsIsConnected()", stop: 'stop()' },
      isPrompt: false,
      awaitsReadiness: true,
      start: () => station.start(),
      isUp: () => bsc.btsIsConnected(station),
      stop: () => station.stop(),
    };
  },

  async modem(context, conf, makePeer) {
    const device = await resource(context, modem, conf);
    const network = await makePeer?.<Network | undefined>(device);
    return {
      names: { start: 'connect()', state: 'isRegistered()', stop: 'disconnect()' },
      isPrompt: false,
      start: () => device.connect(network),
      isUp: () => device.isRegistered(),
      stop: () => device.disconnect(),
    };
  },

  async enb(context, conf, makePeer) {
    if (!makePeer) throw new CellrigError('invalid', 'the rig of an enb needs a peer that starts a core network');
    const station = await resource(context, enb, conf);
    const core = await makePeer<Epc>(station);
    return {
      names: { start: 'start()', state: 'running()', stop: 'stop()' },
      isPrompt: true,
      start: () => station.start(core),
      isUp: async () =>
        station.running() && (await context.wait('the core sees the eNodeB', () => core.enbIsConnected(station))),
      stop: () => station.stop(),
    };
  },

  async epc(context, conf, makePeer) {
    const core = await context.create(epc, conf);
    await makePeer?.(core);
    return {
      names: { start: 'start()', state: 'running()', stop: 'stop()' },
      isPrompt: true,
      start: () => core.start(),
      isUp: () => core.running(),
      stop: () => core.stop(),
    };
  },

  async power_supply(context, conf) {
    const outlet = await context.create(powerSupply, conf);
    return {
      names: { start: 'powerCycle()', state: 'isPowered()', stop: 'powerSet(false)' },
      isPrompt: true,
      start: () => outlet.powerCycle(),
      isUp: () => outlet.isPowered(),
      stop: () => outlet.powerSet(false),
    };
  },

  async host(context, conf) {
    const machine = await context.host(conf);
    let child: Child | undefined;
    let output = '';
    let hasEnded = false;
    return {
      names: { start: 'spawn()', state: '"the program runs and got its argument unchanged"', stop: 'kill()' },
      isPrompt: false,
      async start() {
        child = await machine.spawn({ argv: ['sh', '-c', 'printf %s "$1"; exec sleep 600', 'sh', AWKWARD] });
        context.defer(() => child?.kill('SIGKILL'));
        child.stdout.on('data', (chunk: Buffer) => (output += chunk.toString()));
        child.stderr.resume();
        void child.exited.then(() => (hasEnded = true));
      },
      isUp: () => output === AWKWARD && !hasEnded,
      async stop() {
        child?.kill('SIGKILL');
        await child?.exited;
      },
    };
  },
};
