import { CellrigError, modem, type ConformanceSuite } from '@cellrig/core';
import type { Gnb } from '../gnb.js';
import { asUe5g } from '../ue.js';

/** Beyond the suite for any modem: it is up once it has a session, whose address is the one that it reports. */
const suite: ConformanceSuite = async (context, conf, makePeer) => {
  if (!makePeer) throw new CellrigError('invalid', 'the rig of a ue5g needs a peer that starts a core and a gNB');
  const ue = asUe5g(await context.create(modem, conf));
  const station = await makePeer<Gnb>(ue);
  return {
    names: { start: 'connect()', state: '"isAttached(), with the address of its first session"', stop: 'disconnect()' },
    isPrompt: false,
    start: () => ue.connect(station),
    isUp: async () => ue.isAttached() && (await ue.sessions())[0]?.addr === ue.getAssignedAddr(),
    stop: () => ue.disconnect(),
  };
};

export default suite;
