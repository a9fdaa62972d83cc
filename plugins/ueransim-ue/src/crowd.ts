import type { Context, Process } from '@cellrig/core';

/** Clean-ups run one by one, which for a hundred UEs takes seconds. The first of theirs to run stops them all. */
export function stopWithTheOthers(context: Context, process: Process): void {
  const crowd = context.shared('ueransim: crowd', () => new Set<Process>());
  crowd.add(process);
  context.defer(() => {
    const leaving = [...crowd];
    crowd.clear();
    return Promise.all(leaving.map((ue) => ue.terminate()));
  });
}
