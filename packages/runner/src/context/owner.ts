import { AsyncLocalStorage } from 'node:async_hooks';
import { types } from 'node:util';

// Drivers share their test's context, and `defer` takes no name. So a clean-up is put down to the device that was being
// made, or that the test had called, when it was deferred. So is an error, by where it first shows.

const current = new AsyncLocalStorage<{ name?: string }>();
const names = new WeakMap<object, string>();
const sources = new WeakMap<object, string | undefined>();

export function currentOwner(): string | undefined {
  return current.getStore()?.name;
}

export function onBehalfOf<T>(name: string | undefined, work: () => T): T {
  return current.run({ name }, work);
}

/** Like `onBehalfOf`, for a call whose error is that owner's. The caller must still handle a rejection. */
export function answerFor<T>(name: string | undefined, call: () => T): T {
  try {
    const result = onBehalfOf(name, call);
    if (types.isPromise(result)) result.catch((error: unknown) => attribute(error, name));
    return result;
  } catch (error) {
    attribute(error, name);
    throw error;
  }
}

/** Only the first word counts: an error that ends a test then ends every call that is under way. */
export function attribute(error: unknown, name: string | undefined): void {
  if (typeof error === 'object' && error !== null && !sources.has(error)) sources.set(error, name);
}

/** The owner that an error has come from. */
export function sourceOf(error: unknown): string | undefined {
  return typeof error === 'object' && error !== null ? sources.get(error) : undefined;
}

/** Makes a driver on behalf of a device whose name is known only once `make` has been called. */
export async function makeNamed(make: () => Promise<unknown>, nameNow: () => string | undefined): Promise<unknown> {
  const owner: { name?: string } = {};
  const making = current.run(owner, make);
  owner.name = nameNow();
  const instance = await answerFor(owner.name, () => making);
  if (owner.name !== undefined && typeof instance === 'object' && instance !== null) names.set(instance, owner.name);
  return instance;
}

/** `modem ec20_1`, for the driver of a reserved entry. */
export function ownerOf(instance: object): string | undefined {
  return names.get(instance);
}
