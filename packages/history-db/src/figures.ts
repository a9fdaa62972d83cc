import type { Kpi, Kpis } from '@cellrig/core';
import { median } from './analysis/statistics.js';

const MOST_FIGURES = 200;

/** The numbers among KPIs, by path. A list of numbers counts as its median. */
export function figuresOf(kpis: Kpis): Record<string, number> {
  return Object.fromEntries(numbersIn(kpis, []).slice(0, MOST_FIGURES));
}

function numbersIn(kpi: Kpi | null, path: readonly string[]): [string, number][] {
  if (typeof kpi === 'number') return Number.isFinite(kpi) ? [[path.join('.'), kpi]] : [];
  if (typeof kpi !== 'object' || kpi === null) return [];
  const numbers = Array.isArray(kpi) ? kpi.filter((item): item is number => Number.isFinite(item)) : [];
  if (numbers.length > 0) return [[path.join('.'), median(numbers)]];
  return Object.entries(kpi).flatMap(([name, inner]) => numbersIn(inner, [...path, name]));
}
