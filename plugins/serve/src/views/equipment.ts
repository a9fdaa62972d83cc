import type { LabSurvey } from '@cellrig/core';
import { groupBy } from '@cellrig/history-db';
import { html } from 'hono/html';
import type { Reading } from '../reading.js';
import { badge, problem, type Markup } from './parts.js';

type Entry = LabSurvey['entries'][number];

const MOST_LABELS = 12;

export function equipmentSection({ value: survey, error }: Reading<LabSurvey>): Markup {
  if (!survey) return problem(`The equipment cannot be shown: ${error}`);
  const { entries, waiting } = survey;
  const ailing = entries.filter(({ state, trouble }) => state === 'offline' || trouble !== undefined);
  const held = groupBy(
    entries.filter(({ holder }) => holder !== undefined),
    ({ holder }) => holder,
  );
  return html`<div class="panels">
    ${panel('Equipment', 'resources.conf has none.', [...groupBy(entries, (entry) => entry.class)].map(classRow))}
    ${panel('Health', 'No device is in trouble.', ailing.map(healthRow))}
    ${panel('Holders', 'Nobody holds anything.', [...held.values()].map(holderRow))}
    ${panel('Queue', 'Nobody waits.', waiting.map(waiterRow))}
  </div>`;
}

function panel(title: string, ifEmpty: string, rows: readonly Markup[]): Markup {
  return html`<section class="panel" id="${title.toLowerCase()}">
    <h2>${title}</h2>
    ${rows.length > 0 ? html`<ul>${rows}</ul>` : html`<p class="soft">${ifEmpty}</p>`}
  </section>`;
}

function classRow([name, entries]: [string, Entry[]]): Markup {
  const free = entries.filter(({ state }) => state === 'free').length;
  const chips = entries.map(
    ({ label, state, holder, trouble }) =>
      html`<span class="chip ${state} ${trouble === undefined ? '' : 'troubled'}" title="${holder ?? state}">${label}</span>`,
  );
  const head = html`<b>${name}</b> <span class="soft">${free} of ${entries.length} free</span>`;
  return entries.length > MOST_LABELS
    ? html`<li><details><summary>${head}</summary>${chips}</details></li>`
    : html`<li>${head}<div>${chips}</div></li>`;
}

function healthRow({ class: name, label, state, trouble, note }: Entry): Markup {
  const offline = state === 'offline';
  return html`<li>
    ${offline ? badge('offline') : badge('troubled', 'goes last')} <b>${name} ${label}</b>
    ${trouble === undefined ? '' : html`<p class="cause">${trouble}</p>`}
    ${offline && note !== undefined ? html`<p><q>${note}</q></p>` : ''}
  </li>`;
}

function holderRow(entries: [Entry, ...Entry[]]): Markup {
  const note = entries.find(({ state }) => state === 'held')?.note;
  const what = [...groupBy(entries, (entry) => entry.class)].map(([name, own]) =>
    own.length > 3 ? `${own.length} ${name}` : `${name} ${own.map(({ label }) => label).join(', ')}`,
  );
  return html`<li>
    <b>${entries[0].holder}</b>
    <p class="soft">${what.join('; ')}</p>
    ${note === undefined ? '' : html`<p><q>${note}</q></p>`}
  </li>`;
}

function waiterRow({ name, owner, since, priority, wants }: LabSurvey['waiting'][number], index: number): Markup {
  const minutes = Math.max(0, Math.floor((Date.now() - since) / 60_000));
  const waited = minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  const needs = Object.entries(wants).map(([wanted, count]) => `${count} ${wanted}`);
  return html`<li>
    <b>${index + 1}. ${name}</b> ${priority === 0 ? '' : badge('priority', `priority ${priority}`)}
    <p class="soft">${owner} has waited ${waited} for ${needs.join(', ')}</p>
  </li>`;
}
