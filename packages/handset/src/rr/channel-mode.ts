import type { Octets } from '../codec/octets.js';
import type { ChannelKind } from '../radio/dedicated-link.js';
import type { SpeechMode } from '../speech/codecs.js';

/** A channel mode (TS 44.018 10.5.2.6), and for AMR its multirate configuration (10.5.2.21aa). */
export interface ChannelMode {
  readonly value: number;
  readonly multirate: Octets | undefined;
}

export const SIGNALLING: ChannelMode = { value: 0, multirate: undefined };

const [VERSION_1, VERSION_2, VERSION_3] = [0x01, 0x21, 0x41];
const EXPLICIT_START = 0x08;

/** The speech that a channel carries in a mode. `unsupported` for data, and for a codec that does not fit. */
export function speechModeOf(
  kind: ChannelKind,
  { value, multirate }: ChannelMode,
): SpeechMode | 'signalling' | 'unsupported' {
  const single = { activeSet: [], initial: 0 };
  if (value === SIGNALLING.value) return 'signalling';
  if (!kind.startsWith('TCH')) return 'unsupported';
  if (value === VERSION_1) return { codec: kind === 'TCH/F' ? 'FR' : 'HR', ...single };
  if (value === VERSION_2 && kind === 'TCH/F') return { codec: 'EFR', ...single };
  if (value !== VERSION_3) return 'unsupported';

  const [options = 0, set = 0] = multirate ?? [];
  const activeSet = [0, 1, 2, 3, 4, 5, 6, 7].filter((mode) => set & (1 << mode));
  // TS 45.009 3.4.3: without a word from the network, the most robust mode, or of four the second.
  const initial = options & EXPLICIT_START ? options & 3 : activeSet.length >> 2;
  const fits = activeSet.length <= 4 && initial < activeSet.length && (kind === 'TCH/F' || set < 0x40);
  return fits ? { codec: 'AMR', activeSet, initial } : 'unsupported';
}
