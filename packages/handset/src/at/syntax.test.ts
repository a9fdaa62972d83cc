import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { information, parseCommands, quote } from './syntax.js';

describe('an AT command line', () => {
  it('holds basic commands, extended ones in all four forms, and a dial string', () => {
    expect(parseCommands('e0 V +creg?;+COPS=?; +CLCC;+COPS=1,,"a; b";D+49 30;')).toEqual([
      { name: 'E', form: 'run', values: [0] },
      { name: 'V', form: 'run', values: [0] },
      { name: '+CREG', form: 'read', values: [] },
      { name: '+COPS', form: 'test', values: [] },
      { name: '+CLCC', form: 'run', values: [] },
      { name: '+COPS', form: 'set', values: [1, undefined, 'a; b'] },
      { name: 'D', form: 'run', values: ['+4930;'] },
    ]);
  });

  it.each(['+COPS="open', '+CREG=x', '+', '%CSQ', '+CREG?1'])('is not well formed as %s', (body) => {
    expect(parseCommands(body)).toBeUndefined();
  });

  it('reads back any values that were written', () => {
    const octets = fc.string({ unit: fc.integer({ min: 0, max: 255 }).map((code) => String.fromCharCode(code)) });
    const values = fc.array(fc.oneof(fc.nat(), octets, fc.constant(undefined)), { minLength: 1 });
    fc.assert(
      fc.property(values, (given) => {
        expect(parseCommands(information('+X', ...given).replace(': ', '='))).toEqual([
          { name: '+X', form: 'set', values: given },
        ]);
      }),
      { seed: 27007 },
    );
  });

  it('escapes what would end a string', () => {
    expect(quote('a"b\\c\0')).toBe('"a\\22b\\5Cc\\00"');
  });
});
