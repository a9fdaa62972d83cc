import { CellrigError, type ConformanceSuite } from '@cellrig/core';
import { core5g } from '../core5g.js';

const ESSENTIAL = ['amf', 'smf', 'upf'];

/** Starting includes what tests rely on beyond it: each essential function stops and starts on its own. */
const suite: ConformanceSuite = async (context, conf, makePeer) => {
  const core = await context.create(core5g, conf);
  await makePeer?.(core);
  const require = (holds: boolean, breach: string): void => {
    if (!holds) throw new CellrigError('state', breach);
  };
  return {
    names: { start: 'start()', state: 'running()', stop: 'stop()' },
    isPrompt: true,
    async start() {
      await core.start();
      for (const name of ESSENTIAL) {
        require(core.networkFunctions().includes(name), `networkFunctions() lacks "${name}"`);
        const part = core.networkFunction(name);
        require(part.running(), `the ${name} does not run after the core's start()`);
        await part.stop();
        require(!part.running() && !core.running(), `running() is true after the ${name} has stopped`);
        await part.start();
      }
    },
    isUp: () => core.running(),
    stop: () => core.stop(),
  };
};

export default suite;
