import type { TestDetails } from '../results.js';
import { html, type Content, type Markup } from './markup.js';

const MOST_ROWS = 60;

interface Bar {
  readonly label: string;
  readonly kind: 'process' | 'wait';
  readonly start: number;
  readonly end: number;
  readonly bad: boolean;
  readonly remark?: string;
}

/** When each program ran and each wait lasted. Of a crowded test, the failed and the longest are shown. */
export function timelineSection({ start, processes, waits }: TestDetails, seconds: number): Content {
  const length = Math.max(1, seconds * 1000);
  const bars = [
    ...processes.map((span): Bar => ({
      ...span,
      label: span.name,
      kind: 'process',
      end: span.end ?? start + length,
      bad: span.died ?? false,
      remark: span.outcome,
    })),
    // A wait for a command's end would only repeat the command's own bar.
    ...waits
      .filter(({ what, met }) => !met || !processes.some(({ name }) => what === `${name} ends`))
      .map((span): Bar => ({
        ...span,
        label: span.what,
        kind: 'wait',
        bad: !span.met,
        remark: span.met ? undefined : 'not met',
      })),
  ];
  if (bars.length === 0) return undefined;
  const weight = (bar: Bar): number => (bar.bad ? length : 0) + bar.end - bar.start;
  const shown = bars.toSorted((a, b) => weight(b) - weight(a)).slice(0, MOST_ROWS);
  const percent = (ms: number): string => `${((100 * ms) / length).toFixed(2)}%`;
  const row = (bar: Bar): Markup => {
    const took = `${((bar.end - bar.start) / 1000).toFixed(2)} s`;
    return html`<div class="${bar.kind}${bar.bad && ' bad'}" title="${[bar.label, took, bar.remark].filter(Boolean).join(', ')}">
      <span>${bar.label}</span>
      <span><i style="left:${percent(bar.start - start)};width:${percent(bar.end - bar.start)}"></i></span>
      <span>${bar.bad ? bar.remark : took}</span>
    </div>`;
  };
  return html`<section>
    <h4>Timeline <small>${seconds.toFixed(1)} s; programs solid, waits outlined</small></h4>
    <div class="timeline">${shown.sort((a, b) => a.start - b.start).map(row)}</div>
    ${bars.length > shown.length && html`<p class="note">${bars.length - shown.length} shorter ones are left out.</p>`}
  </section>`;
}
