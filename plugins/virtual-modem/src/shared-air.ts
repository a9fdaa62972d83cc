import { CellrigError, messageOf, type Context } from '@cellrig/core';
import { Air } from '@cellrig/handset';
import { VirtualAir } from '@cellrig/osmocom';

/** The one Air of a test. It hears that test's virtual cells, whenever they start, and no others. */
export function sharedAir(context: Context): Air {
  return context.shared('handset air', () => {
    const log = context.log.child('air');
    const air = new Air((line) => log.dbg(line));
    const stopWatching = VirtualAir.of(context).watch((cell) => {
      air.tune(cell).catch((cause: unknown) => {
        context.fail(new CellrigError('device', `phones cannot hear ${cell.label}: ${messageOf(cause)}`, { cause }));
      });
    });
    context.defer(() => {
      stopWatching();
      air.close();
    });
    return air;
  });
}
