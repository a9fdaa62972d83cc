import { z } from 'zod';
import { DURATION, parseDuration } from './duration.js';

export const named = <T extends z.ZodType>(valueType: string, schema: T, secret = false): T =>
  schema.meta(secret ? { valueType, secret } : { valueType });

export const pattern = (regex: RegExp, expected: string): z.ZodString =>
  z.string().regex(regex, `expected ${expected}`);
export const whole = (expected: string): z.ZodInt => z.int(`expected ${expected}`);
const OCTET = String.raw`(25[0-5]|2[0-4]\d|[01]?\d?\d)`;

/** The value types that any technology needs, under the names that a suite's `schema:` uses. */
export const types = {
  str: named('str', z.string()),
  int: named('int', whole('a whole number')),
  uint: named('uint', whole('a whole number, 0 or more').min(0)),
  times: named('times', whole('a whole number, 1 or more').min(1)),
  bool_str: named('bool_str', z.boolean('expected true or false')),
  /** Read as seconds. */
  duration: named(
    'duration',
    pattern(DURATION, 'a duration such as 50, 50s, 2m or 1h').transform((text) => parseDuration(text) ?? 0),
  ),
  password: named('password', z.string(), true),
  ipv4: named('ipv4', pattern(new RegExp(`^${OCTET}(\\.${OCTET}){3}$`), 'an IPv4 address')),
  hwaddr: named('hwaddr', pattern(/^([0-9a-fA-F]{2}:){5}[0-9a-fA-F]{2}$/, 'a MAC address such as 00:00:5e:00:53:01')),
} as const;
