import { SECRET_KEY } from '../base/key-names.js';
import type { Shape } from './shape.js';

/** The secrets among parsed settings. Unlike those of a file's tree, they include the schema's own defaults. */
export function secretsIn(value: unknown, shape: Shape | 'anything' | undefined, key = ''): string[] {
  const known = typeof shape === 'object' ? shape : undefined;
  if (known?.kind === 'either') return known.options.flatMap((option) => secretsIn(value, option, key));
  if (typeof value === 'string' || typeof value === 'number') {
    return (known?.kind === 'value' && known.secret) || SECRET_KEY.test(key) ? [String(value)] : [];
  }
  if (Array.isArray(value))
    return value.flatMap((item) => secretsIn(item, known?.kind === 'list' ? known.item : undefined, key));
  if (typeof value !== 'object' || value === null) return [];
  const { keys, rest } = known?.kind === 'mapping' ? known : {};
  return Object.entries(value).flatMap(([name, item]) => secretsIn(item, keys?.get(name.toLowerCase()) ?? rest, name));
}
