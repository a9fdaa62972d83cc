import { CellrigError, types, type AuthAlgo, type Subscriber } from '@cellrig/core';

const ALGORITHMS: Partial<Record<AuthAlgo, string>> = { xor: 'xor', milenage: 'mil' };
/** TS 33.401 6.1.1: the first bit of the authentication management field is set for E-UTRAN. */
const AMF = '8000';
const FIRST_SQN = '000000000020';

/** A subscriber's line in srsEPC's database. */
export function userRecord(subscriber: Subscriber, qci: number, algo = subscriber.authAlgo()): string {
  const refuse = (reason: string): never => {
    throw new CellrigError('invalid', `srsEPC cannot take ${subscriber.label()}: ${reason}`);
  };
  const algorithm =
    (algo && ALGORITHMS[algo]) ?? refuse(`its auth_algo must be xor or milenage, not ${algo ?? 'unset'}`);
  const ki = types.ki.safeParse(subscriber.ki()).data ?? refuse('it needs a ki of 32 hexadecimal digits');
  const opc = subscriber.opc() ?? (algo === 'milenage' ? refuse('milenage needs an opc') : '0'.repeat(32));
  const imsi = subscriber.imsi();
  return [
    `ue${imsi}`,
    algorithm,
    imsi,
    ki,
    'opc',
    opc,
    AMF,
    FIRST_SQN,
    qci,
    subscriber.apnIpaddr() ?? 'dynamic',
  ].join();
}
