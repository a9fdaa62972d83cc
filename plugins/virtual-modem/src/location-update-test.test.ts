import { expect, it } from '@jest/globals';
import { LocationUpdateTest } from './location-update-test.js';

it('takes percentiles by nearest rank, over those that registered', () => {
  const results = Array.from({ length: 20 }, (_, index) => ({ label: 'phone', seconds: 20 - index }));
  expect(new LocationUpdateTest([...results, { label: 'phone', failure: 'rejected' }]).kpis()).toEqual({
    attempted: 21,
    completed: 20,
    seconds: { min: 1, p50: 10, p90: 18, p95: 19, p99: 20, max: 20 },
  });
});

it('has no times when none registered', () => {
  const test = new LocationUpdateTest([{ label: 'phone', failure: 'rejected' }]);
  expect(test.kpis()).toEqual({ attempted: 1, completed: 0, seconds: {} });
  expect(test.lusLessThan(Infinity)).toEqual([]);
});
