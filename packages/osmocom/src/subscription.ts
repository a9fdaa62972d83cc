import { CellrigError, types, type AuthAlgo, type Subscriber } from '@cellrig/core';

/** What a subscriber database is told about a SIM. A key that the algorithm does not use may be empty. */
export interface Subscription {
  readonly msisdn: string;
  readonly algo: AuthAlgo;
  readonly ki: string;
  readonly opc: string;
}

/** Checks the values first: CTRL separates fields by commas, and its own complaints do not name the modem. */
export function subscriptionOf(
  modem: Subscriber,
  msisdn = modem.msisdn(),
  algo = modem.authAlgo() ?? 'none',
): Subscription {
  const fault = (cause: string): CellrigError => new CellrigError('invalid', `cannot add ${modem.label()}: ${cause}`);
  const [ki = '', opc = ''] = [modem.ki(), modem.opc()];
  if (!types.msisdn.safeParse(msisdn).success) throw fault(`${JSON.stringify(msisdn)} is no phone number`);
  if (!types.auth_algo.safeParse(algo).success) throw fault(`${JSON.stringify(algo)} is no authentication algorithm`);
  if (algo !== 'none' && !types.ki.safeParse(ki).success) throw fault(`${algo} needs a ki of 32 hexadecimal digits`);
  if (algo === 'milenage' && opc === '') throw fault('milenage needs its opc in resources.conf');
  return { msisdn, algo, ki, opc };
}
