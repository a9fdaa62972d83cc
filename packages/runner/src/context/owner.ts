import { AsyncLocalStorage } from 'node:async_hooks';

// Drivers share their test's context, and `defer` takes no name. So a clean-up is put down to the device that was being
// made, or that the test had called, when it was deferred.

const current = new AsyncLocalStorage<{ name?: string }>();
const names = new WeakMap<object, string>();

export function currentOwner(): string | undefined {
  return current.getStore()?.name;
}

export function onBehalfOf<T>(name: string | undefined, work: () => T): T {
  return current.run({ name }, work);
}

/** Makes a driver on behalf of a device whose name is known only once `make` has been called. */
export async function makeNamed(make: () => Promise<unknown>, nameNow: () => string | undefined): Promise<unknown> {
  const owner: { name?: string } = {};
  const making = current.run(owner, make);
  owner.name = nameNow();
  const instance = await making;
  if (owner.name !== undefined && typeof instance === 'object' && instance !== null) names.set(instance, owner.name);
  return instance;
}

/** `modem ec20_1`, for the driver of a reserved entry. */
export function ownerOf(instance: object): string | undefined {
  return names.get(instance);
}
