import { hostname } from 'node:os';
import type { LabSurvey } from '@cellrig/core';
import { html } from 'hono/html';
import type { Reading } from '../reading.js';
import type { Results } from '../results-watch.js';
import { equipmentSection } from './equipment.js';
import { layout, type Markup } from './parts.js';
import { queryOf, resultsSection, type Selection } from './results.js';

/** page.js fetches `data-live` again every `data-seconds`. */
export function frontPage(survey: Reading<LabSurvey>, results: Reading<Results>, selection: Selection): Markup {
  return layout(
    `The lab on ${hostname()}`,
    html`<header><h1>The lab on ${hostname()}</h1><a href="metrics">Metrics</a></header>
      <div data-live="equipment" data-seconds="2">${equipmentSection(survey)}</div>
      <header>
        <h2>Results</h2>
        <form><input type="search" name="words" value="${selection.words}" placeholder="Filter tests" aria-label="Filter tests" /></form>
      </header>
      <div data-live="results?${queryOf(selection)}" data-seconds="10">${resultsSection(results, selection)}</div>`,
  );
}
