import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { cfg } from './config.js';
import { applyEdits } from './edits.js';

describe('cfg', () => {
  it('indents nested lines under their node and leaves out those that are absent', () => {
    const slot = (number) => cfg`
      timeslot ${number}
       phys_chan_config ${'TCH/F'}
    `;
    const config = cfg`
      network
       encryption a5 ${[0, 1]}
       ${false}
       ${undefined}
       ${[0, 1].map(slot)}
      msc 0
    `;
    expect(config.lines).toEqual([
      'network',
      ' encryption a5 0 1',
      ' timeslot 0',
      '  phys_chan_config TCH/F',
      ' timeslot 1',
      '  phys_chan_config TCH/F',
      'msc 0',
    ]);
  });

  it.each(['a\nb', 'a\rb', 'a b', 'a\tb', 'a\0b', 'a\u2028b', '', NaN, undefined, [[]], [['a', 'b\nc']]])(
    'refuses the value %j and names the line',
    (value) => {
      expect(() => cfg`short name ${value}`).toThrow('cannot stand in the config line "short name …"');
    },
  );

  it('refuses plain text as a line of its own', () => {
    expect(() => cfg`${'line vty'}`).toThrow('has to be made by cfg');
  });

  it('writes any value that it takes as exactly one word', () => {
    const unit = fc.constantFrom('a', '$', '&', '!', '\u{e000}', 'é', ' ', '\n', '\r');
    fc.assert(
      fc.property(fc.string({ unit, minLength: 1, maxLength: 4 }), (value) => {
        const write = () => String(cfg`esme ${value} ${7}`);
        if (/\s/.test(value)) expect(write).toThrow('one word');
        else expect(write()).toBe(`esme ${value} 7\n`);
      }),
      { seed: 1 },
    );
  });
});

describe('edits', () => {
  it('apply in order, and may be asynchronous', async () => {
    expect(await applyEdits('osmo-bsc', 'a', [(text) => `${text}b`, async (text) => `${text}c`])).toBe('abc');
  });

  it('have to return the text', async () => {
    await expect(applyEdits('osmo-bsc', 'a', [() => undefined])).rejects.toThrow('of osmo-bsc has to return the new');
  });
});
