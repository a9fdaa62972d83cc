// Keeps the page current, and draws its charts. All else is made by the server.
/* global addEventListener, document, getComputedStyle, matchMedia, uPlot */

/** @typedef {{ times: number[], trials: string[], values: number[], levels?: number[] }} Trend */

const CHART_HEIGHT = 130;
/** @type {{ destroy(): void }[]} */
let charts = [];

/** @param {HTMLElement} box */
function draw(box) {
  /** @type {Trend} */
  const { times, trials, values, levels } = JSON.parse(box.dataset.trend);
  const colour = (name) => getComputedStyle(box).getPropertyValue(name);
  const axis = { stroke: colour('--soft'), grid: { stroke: colour('--rule'), width: 1 }, ticks: { show: false } };
  const day = (seconds) => new Date(seconds * 1000).toISOString().slice(5, times.at(-1) - times[0] > 4e5 ? 10 : 16);
  const readout = box.parentElement.querySelector('output');
  const point = ({ cursor: { idx } }) => {
    readout.value = typeof idx === 'number' ? `${trials[idx]}: ${values[idx]}` : readout.defaultValue;
  };
  const options = {
    width: box.clientWidth,
    height: CHART_HEIGHT,
    legend: { show: false },
    cursor: { y: false },
    // Left to itself, uPlot gives a single point an axis of years.
    scales: { x: { range: (_, from, to) => (from === to ? [from - 3600, to + 3600] : [from, to]) } },
    hooks: { setCursor: [point] },
    axes: [
      { ...axis, size: 24, space: 80, values: (_, ticks) => ticks.map((tick) => day(tick).replace('T', ' ')) },
      { ...axis, size: 56, space: 24 },
    ],
    tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), 'Etc/UTC'),
    series: [
      {},
      { stroke: colour('--accent'), width: 1.5 },
      ...(levels ? [{ stroke: colour('--warn'), dash: [5, 4], paths: uPlot.paths.stepped({ align: -1 }) }] : []),
    ],
  };
  return new uPlot(options, [times, values, ...(levels ? [levels] : [])], box);
}

function drawAll() {
  for (const chart of charts) chart.destroy();
  charts = [...document.querySelectorAll('[data-trend]')].map(draw);
}

/** Replaces a section's content, and leaves open what the visitor has opened. @param {HTMLElement} section */
function replace(section, markup) {
  const name = (details) => details.querySelector('summary').firstChild.textContent;
  const open = new Set([...section.querySelectorAll('details[open]')].map(name));
  // The server has escaped all text, and the page's policy runs no inline script.
  section.innerHTML = markup;
  for (const details of section.querySelectorAll('details')) details.open = open.has(name(details));
  if (section.querySelector('[data-trend]')) drawAll();
}

/** @param {HTMLElement} section */
async function keepCurrent(section) {
  for (let shown; ;) {
    await new Promise((resolve) => setTimeout(resolve, 1000 * Number(section.dataset.seconds)));
    if (document.hidden) continue;
    const markup = await fetch(section.dataset.live, { signal: AbortSignal.timeout(15_000) })
      .then((response) => (response.ok ? response.text() : undefined))
      .catch(() => undefined);
    document.querySelector('#stale').hidden = markup !== undefined;
    if (markup !== undefined && markup !== shown) replace(section, (shown = markup));
  }
}

drawAll();
addEventListener('resize', drawAll);
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', drawAll);
document.querySelectorAll('[data-live]').forEach(keepCurrent);
