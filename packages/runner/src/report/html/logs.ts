import { basename, join, relative } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Secrets } from '../../log/secrets.js';
import type { TestDetails } from '../results.js';
import { readEnd } from './file-ends.js';
import { html, linkTo, offset, type Content, type Markup } from './markup.js';

const LONGEST_LINE = 1000;
/** What a row's markup adds to its text, in bytes. Without counting it, short lines would swell the page. */
const ROW_COST = 80;
const TROUBLE = /^err |\b(ERROR|FATAL)\b/;

interface Line {
  readonly time: number;
  readonly source: string;
  readonly text: string;
}

interface Source {
  readonly name: string;
  readonly file: string;
}

/** The ends of a test's logs, merged by time. `budget` bounds the bytes that they add to the page. */
export function logsSection(runDir: string, details: TestDetails, budget: number, secrets: Secrets): Content {
  const sources = sourcesOf(details).map((source) => ({
    ...source,
    size: readEnd(join(runDir, source.file), 'head', 0).fileSize,
  }));
  const filled = sources.filter(({ size }) => size > 0).sort((a, b) => a.size - b.size);
  const lines: Line[] = [];
  const cut: Source[] = [];
  let left = budget;
  // Smallest first, so that what one log does not need goes to the larger ones.
  filled.forEach((source, index) => {
    const tail = tailOf(
      join(runDir, source.file),
      source.name,
      Math.floor(left / (filled.length - index)),
      details.start,
    );
    left -= tail.cost;
    lines.push(...tail.lines);
    if (!tail.whole) cut.push(source);
  });
  lines.sort((a, b) => a.time - b.time);

  const names = [...new Set(sources.map(({ name }) => name))].filter((name) =>
    lines.some(({ source }) => source === name),
  );
  const row = ({ time, source, text }: Line): Markup => {
    const plain = secrets.mask(stripVTControlCharacters(text));
    return html`<div data-source="${source}" class="${TROUBLE.test(plain) && 'bad'}${time > details.teardown && ' late'}"><time>${offset(time, details.start)}</time><b>${source}</b><span>${plain}</span></div>`;
  };
  const links = cut.map(({ name, file }) => html` <a href="${linkTo(file)}">${name} ${basename(file)}</a>`);
  return html`<section class="logs">
    <h4>Logs <small>grey from where the programs were stopped</small></h4>
    <div class="filter">
      <input type="search" placeholder="Filter lines" aria-label="Filter lines" />
      ${names.map((name) => html`<label><input type="checkbox" value="${name}" checked />${name}</label>`)}
    </div>
    ${cut.length > 0 && html`<p class="note">Only the end of these is shown. In full:${links}</p>`}
    <div class="lines" tabindex="0">${lines.map(row)}</div>
  </section>`;
}

function sourcesOf({ dir, processes }: TestDetails): Source[] {
  const byFile = new Map([[join(dir, 'log'), 'cellrig']]);
  for (const { name, logs } of processes) {
    // A program's directory tells two of one name apart, and gathers the commands that prepared it.
    for (const file of logs) byFile.set(file, /^([^./][^/]*)\//.exec(relative(dir, file))?.[1] ?? name);
  }
  return [...byFile].map(([file, name]) => ({ file, name }));
}

function tailOf(
  path: string,
  source: string,
  budget: number,
  fallbackTime: number,
): { lines: Line[]; cost: number; whole: boolean } {
  const { bytes, start } = readEnd(path, 'tail', budget);
  // See TimedFile. A mark takes less room than the row that it stands for, so these reach back far enough.
  const marks = [
    ...readEnd(`${path}.times`, 'tail', budget)
      .bytes.toString()
      .matchAll(/^(\d+) (\d{13})$/gm),
  ];
  const lines: Line[] = [];
  let cost = 0;
  let end = bytes.length;
  while (end > 0) {
    const from = end > 1 ? bytes.lastIndexOf('\n', end - 2) + 1 : 0;
    const length = Math.min(end - from, LONGEST_LINE);
    // A line that began before the tail may begin with the rest of a secret.
    if (cost + length + ROW_COST > budget || (from === 0 && start > 0)) break;
    while (marks.length > 1 && Number(marks.at(-1)?.[1]) > start + from) marks.pop();
    const written = bytes.toString('utf8', from, from + length).trimEnd();
    const text = source === 'cellrig' ? written.replace(/^[\d:.]{12} /, '') : written;
    if (text !== '')
      lines.push({
        time: Number(marks.at(-1)?.[2] ?? fallbackTime),
        source,
        text: end - from > length ? `${text}…` : text,
      });
    cost += length + ROW_COST;
    end = from;
  }
  return { lines: lines.reverse(), cost, whole: end === 0 && start === 0 };
}
