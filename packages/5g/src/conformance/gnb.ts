import { CellrigError, type ConformanceSuite } from '@cellrig/core';
import type { Core5g } from '../core5g.js';
import { gnb } from '../gnb.js';

const suite: ConformanceSuite = async (context, conf, makePeer) => {
  if (!makePeer) throw new CellrigError('invalid', 'the rig of a gnb needs a peer that starts a 5G core');
  const station = await context.create(gnb, conf);
  const core = await makePeer<Core5g>(station);
  return {
    names: { start: 'start()', state: 'running()', stop: 'stop()' },
    isPrompt: true,
    start: () => station.start(core),
    isUp: async () =>
      station.running() && (await context.wait('the core sees the gNB', () => core.gnbIsConnected(station))),
    stop: () => station.stop(),
  };
};

export default suite;
