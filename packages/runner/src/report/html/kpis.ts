import type { Kpi, Kpis } from '@cellrig/core';
import { html, type Content, type Markup } from './markup.js';

const [WIDTH, HEIGHT] = [300, 80];
const MOST_POINTS = 600;
const MOST_ROWS = 100;
/** Numbers under such names measure one quantity, so bars compare them. Others may each have a unit of their own. */
const STATISTIC = /^(min|max|mean|avg|average|median|mdev|p\d+|\d)/i;

/** A card for each group of KPIs: a line for a series, bars for a distribution, and every value as text. */
export function kpisSection(kpis: Kpis): Content {
  const cards = cardsOf('', kpis);
  return cards.length > 0 && html`<section><h4>KPIs</h4><div class="kpis">${cards.slice(0, MOST_ROWS)}</div></section>`;
}

function cardsOf(title: string, group: Kpis | readonly Kpi[]): Markup[] {
  const entries = Object.entries(group) as [string, Kpi | null][];
  const series = entries.map(([, value]) => value).filter((value) => typeof value === 'number');
  if (Array.isArray(group) && series.length > 1 && series.length === entries.length) return [card(title, line(series))];

  const values = entries.flatMap(([name, value]) => (typeof value === 'object' && value ? [] : [{ name, value }]));
  const nested = entries.flatMap(([name, value]) =>
    typeof value === 'object' && value ? cardsOf(title ? `${title} / ${name}` : name, value) : [],
  );
  return values.length > 0 ? [card(title, table(values)), ...nested] : nested;
}

function card(title: string, body: Markup): Markup {
  return html`<figure>${title && html`<figcaption>${title}</figcaption>`}${body}</figure>`;
}

function table(values: readonly { name: string; value: string | number | boolean | null | object }[]): Markup {
  const size = ({ name, value }: (typeof values)[number]): number | undefined =>
    typeof value === 'number' && STATISTIC.test(name) ? Math.abs(value) : undefined;
  const sizes = values.flatMap((entry) => size(entry) ?? []);
  const longest = sizes.length > 1 ? sizes.reduce((a, b) => Math.max(a, b)) : 0;
  const rows = values.slice(0, MOST_ROWS).map((entry) => {
    const { name, value } = entry;
    const own = size(entry);
    const bar = longest > 0 && own !== undefined && html`<i style="width:${((100 * own) / longest).toFixed(1)}%"></i>`;
    return html`<tr><th>${name}</th><td>${typeof value === 'number' ? short(value) : typeof value === 'string' ? value : JSON.stringify(value)}</td><td>${bar}</td></tr>`;
  });
  return html`<table>${rows}</table>`;
}

function line(series: readonly number[]): Markup {
  const lowest = series.reduce((a, b) => Math.min(a, b));
  const highest = series.reduce((a, b) => Math.max(a, b));
  // From zero, so that a ripple does not look like a collapse.
  const [bottom, top] = [Math.min(0, lowest), Math.max(0, highest)];
  const stride = Math.ceil(series.length / MOST_POINTS);
  const point = (value: number, index: number): string =>
    `${((WIDTH * index) / (series.length - 1)).toFixed(1)},${(HEIGHT * (1 - (value - bottom) / (top - bottom || 1))).toFixed(1)}`;
  const points = series.flatMap((value, index) => (index % stride === 0 ? [point(value, index)] : []));
  const summary = `${series.length} values from ${short(lowest)} to ${short(highest)}`;
  return html`<svg viewBox="-2 -2 ${WIDTH + 4} ${HEIGHT + 4}" role="img" aria-label="${summary}">
      <path d="M0,0V${HEIGHT}H${WIDTH}" />
      <polyline points="${points.join(' ')}" />
    </svg>
    <p class="note">${summary}</p>`;
}

function short(value: number): number {
  return Number.isInteger(value) ? value : Number(value.toPrecision(4));
}
