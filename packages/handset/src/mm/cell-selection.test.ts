import { afterEach, beforeEach, expect, it, jest } from '@jest/globals';
import { CellSelection } from './cell-selection.js';

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

function cellOf(level, { mnc = '70', lac = 1, ...info } = {}) {
  const area = { plmn: { mcc: '901', mnc }, lac };
  return { link: { level: () => level }, info: { area, minimumLevel: 0, hysteresis: 4, reselectOffset: 0, ...info } };
}

const newSelection = (due = () => undefined) => new CellSelection(undefined, '901700000000017', due);

it('first takes the strongest cell of the home network', () => {
  const cells = [cellOf(-60, { mnc: '71' }), cellOf(-90), cellOf(-80)];
  expect(newSelection().choose(cells, undefined, true)).toBe(cells[2]);
});

it('does not reach a cell below the level that it demands', () => {
  const reaches = (level) => newSelection().reaches(cellOf(level, { minimumLevel: 20 }));
  expect([reaches(-90), reaches(-91)]).toEqual([true, false]);
});

it.each([
  ['moves to a stronger cell', cellOf(-79), true, true],
  ['moves to a cell that its offset makes better', cellOf(-85, { reselectOffset: 6 }), true, true],
  ['moves to another location area that beats the hysteresis', cellOf(-75, { lac: 2 }), true, true],
  ['stays out of one that does not', cellOf(-76, { lac: 2 }), true, false],
  ['stays in its network', cellOf(-60, { mnc: '71' }), true, false],
  ['stays while it has a connection', cellOf(-60), false, false],
])('%s', (_, rival, idle, moves) => {
  const [present, due] = [cellOf(-80), jest.fn()];
  const selection = newSelection(due);
  const choices = [0, 4900, 100].map((milliseconds) => {
    jest.advanceTimersByTime(milliseconds);
    return selection.choose([present, rival], present, idle) === rival;
  });
  expect([choices, due.mock.calls.length]).toEqual([[false, false, moves], Number(moves)]);
});

it('counts the five seconds anew if the rival fades meanwhile', () => {
  const [present, rival, selection] = [cellOf(-80), cellOf(-70), newSelection()];
  for (const cells of [[present, rival], [present], [present, rival]]) {
    expect(selection.choose(cells, present, true)).toBe(present);
    jest.advanceTimersByTime(3000);
  }
  expect(selection.choose([present, rival], present, true)).toBe(present);
});
