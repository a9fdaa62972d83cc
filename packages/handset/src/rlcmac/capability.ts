import { BitWriter } from '../csn1/bits.js';

/** TS 45.002 annex B: up to four timeslots in each direction, and five in both together. */
export const MULTISLOT_CLASS = 12;

/** The access technology type and the usual power class of a carrier's band. GSM 1900 has the numbers of GSM 1800. */
function bandOf(arfcn: number): { technology: number; powerClass: number } {
  if (arfcn >= 512 && arfcn <= 885) return { technology: 3, powerClass: 1 };
  return { technology: arfcn >= 128 && arfcn <= 251 ? 7 : 1, powerClass: 4 };
}

/** The MS radio access capability (TS 24.008 10.5.5.12a) of a release 99 phone with GPRS, for the band that it is in. */
export function radioAccessCapability(arfcn: number, hasCipher: (algorithm: number) => boolean): BitWriter {
  const { technology, powerClass } = bandOf(arfcn);
  // No HSCSD; the class, without extended dynamic allocation; no switching times, ECSD, EGPRS or DTM.
  const multislot = new BitWriter().flag(false, true).uint(MULTISLOT_CLASS, 5).uint(0, 5);
  const capabilities = new BitWriter()
    .uint(powerClass, 3)
    .optional(new BitWriter().flag(...[1, 2, 3, 4, 5, 6, 7].map(hasCipher)))
    // No early classmark sending, pseudo-synchronisation, group calls or broadcast calls.
    .uint(0, 4)
    .optional(multislot)
    // No 8-PSK or COMPACT; release 99; no UMTS or CDMA 2000.
    .uint(0b001000, 6);
  return new BitWriter().uint(technology, 4).uint(capabilities.length, 7).append(capabilities).flag(false);
}
