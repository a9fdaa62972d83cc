import type { Keys } from '../ciphers/a5.js';
import type { Log } from '../errors.js';
import type { Antenna } from '../radio/antenna.js';
import type { Voice } from '../speech/voice.js';
import type { Cell } from './cell.js';
import type { Equipment } from './equipment.js';

/** What a connection needs of the phone that has it. */
export interface Terminal {
  readonly equipment: Equipment;
  readonly antenna: Antenna;
  readonly voice: Voice;
  readonly log: Log;
  /** Of the last authentication. */
  readonly keys: () => Keys | undefined;
  /** All that are on the air, whether the phone can hear them or not. */
  readonly cells: () => readonly Cell[];
}
