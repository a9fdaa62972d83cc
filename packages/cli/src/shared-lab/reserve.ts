import { CellrigError, codeOf, type Claim, type HoldOptions, type StateStore } from '@cellrig/core';
import {
  bidOf,
  CurrentLab,
  describeHoldings,
  didYouMean,
  formatTime,
  isOffline,
  planCombination,
  renewed,
  wholeClass,
  type Lab,
} from '@cellrig/core/internal';
import { Health, Log } from '@cellrig/runner/internal';
import type { LabFlags } from '../lab.js';
import { consoleLogger, print, printError } from '../output.js';
import { isLabel, listedEntriesNamed } from './names.js';
import { survey, withStore, type Survey } from './survey.js';

export interface ReserveOptions extends LabFlags {
  /** Seconds. */
  readonly for: number;
  readonly note?: string;
  /** Seconds. */
  readonly waitTimeout?: number;
  readonly priority?: number;
}

type Request = { readonly claim: Claim } & Pick<HoldOptions, 'within' | 'refresh'>;

const LONGEST_TIMER_MS = 2 ** 31 - 1;

export function reserve(names: readonly string[], options: ReserveOptions): Promise<void> {
  const { for: seconds, note, priority, waitTimeout } = options;
  return withStore(options, async (lab, store) => {
    const { claim, ...terms } = await requestFor(names, lab, store);
    const patience = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const giveUp = (): void => patience.abort(new CellrigError('timeout', `gave up waiting for ${claim.name}`));
    const onWait = (obstacle: string): void => {
      printError(`waiting: ${obstacle}`);
      if (waitTimeout !== undefined) timer ??= setTimeout(giveUp, Math.min(waitTimeout * 1000, LONGEST_TIMER_MS));
    };
    try {
      const hold = await store.hold(claim, { ...terms, seconds, note, priority, signal: patience.signal, onWait });
      print(`holding ${describeHoldings(hold)} until ${formatTime(hold.until ?? 0)}`);
      print(`to end that sooner: cellrig release ${hold.id}`);
      print(`to run on it: cellrig run --hold ${hold.id}`);
    } finally {
      clearTimeout(timer);
    }
  });
}

/** A single name is a combination, if there is such a one. */
async function requestFor(names: readonly string[], lab: Lab, store: StateStore): Promise<Request> {
  const found = await survey(lab, store);
  const [name = '', ...others] = names;
  if (others.length > 0) return byLabels(names, lab, found);
  try {
    return await byCombination(name, lab, store);
  } catch (error) {
    if (isLabel(name, found) && ['not-found', 'invalid'].includes(codeOf(error) ?? ''))
      return byLabels(names, lab, found);
    throw withLabelHint(error, name, found);
  }
}

async function byCombination(combination: string, lab: Lab, store: StateStore): Promise<Request> {
  const log = consoleLogger();
  const current = new CurrentLab(lab, log);
  let bid = bidOf(lab, await lab.registry.settle(() => planCombination(lab, combination)));
  if (Object.values(bid.claim.classes).every(({ requests }) => requests.length === 0)) {
    throw new CellrigError('invalid', `${combination} asks for no resources, so there is nothing to hold`);
  }
  await new Health(store, Log.over(log)).readmit(bid);
  return { claim: bid.claim, refresh: async () => (bid = await renewed(bid, current)).claim };
}

/** Who names a device gets it even while it is offline, since that is when it is repaired. */
function byLabels(labels: readonly string[], lab: Lab, found: Survey): Request {
  const entries = [...new Set(labels.flatMap((label) => listedEntriesNamed(label, found)))];
  const classes = [...new Set(entries.map((entry) => entry.class))].map((name) => {
    const requests = entries.filter((entry) => entry.class === name).map(({ index }) => [index]);
    return [name, { ...wholeClass(lab, name), requests }] as const;
  });
  const within = entries.flatMap(({ trouble }) => (trouble && isOffline(trouble) ? trouble.id : []));
  return {
    claim: { name: labels.join(', '), classes: Object.fromEntries(classes) },
    within: within.length > 0 ? within : undefined,
  };
}

/** The name may have been meant as a label. */
function withLabelHint(error: unknown, name: string, { resources }: Survey): unknown {
  const hint = didYouMean(
    name,
    resources.map(({ label }) => label),
  );
  if (codeOf(error) !== 'not-found' || !hint) return error;
  return new CellrigError('not-found', `no suite or resource is called ${JSON.stringify(name)}.${hint}`);
}
