export const STYLE = `
:root { color-scheme: light dark; --page: #f6f7f9; --card: #fff; --text: #1c2128; --soft: #59636e; --rule: #d5dae0;
  --accent: #0b5cad; --good: #15703a; --bad: #b9202c; --doubt: #8a5a00; --wash: #fdf0f0; --mono: 12px/1.5 ui-monospace, monospace; }
@media (prefers-color-scheme: dark) {
  :root { --page: #11151a; --card: #1a2028; --text: #e2e7ed; --soft: #9aa5b1; --rule: #353e49;
    --accent: #6cb2ff; --good: #56c97c; --bad: #ff8b8b; --doubt: #e8b34b; --wash: #33191d; }
}
* { box-sizing: border-box; }
body { max-width: 1280px; margin: 0 auto; padding: 20px; background: var(--page); color: var(--text); font: 14px/1.45 system-ui, sans-serif; }
h1 { margin: 0; font-size: 22px; } h2 { margin: 22px 0 8px; font-size: 16px; }
h3 { margin: 0; padding: 10px 14px; font-size: 15px; overflow-wrap: anywhere; } h4 { margin: 16px 0 6px; }
a { color: var(--accent); } small, .note, dt, time { color: var(--soft); font-weight: normal; }
.note { margin: 4px 0; } .good { color: var(--good); } .bad { color: var(--bad); }
pre { margin: 0; font: var(--mono); font-size: 13px; white-space: pre-wrap; overflow-wrap: anywhere; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 2px 16px; margin: 0; } dd { margin: 0; overflow-wrap: anywhere; }
dd a, .note a { margin-right: 6px; }
.badge { display: inline-block; min-width: 62px; border: 1px solid; border-radius: 10px; color: var(--soft); font-size: 12px; font-weight: 600; text-align: center; }
.badge.passed { color: var(--good); } .badge.failed, .badge.not-run { color: var(--bad); }
.badge.flaky { color: var(--doubt); } .attempts { padding-left: 24px; }
.failures { margin: 0; padding: 0; list-style: none; }
.failures li, .cause { margin: 6px 0; padding: 8px 12px; border-left: 3px solid var(--bad); background: var(--wash); }
.failures.flaky li { border-color: var(--doubt); background: var(--card); }
.cause.skipped { border-color: var(--rule); background: none; }
article { margin: 10px 0; border: 1px solid var(--rule); border-radius: 6px; background: var(--card); }
.test { padding: 7px 14px; border-top: 1px solid var(--rule); } .test.plain { padding-left: 29px; } summary { cursor: pointer; }

.timeline div { display: grid; grid-template-columns: minmax(0, 2fr) 5fr minmax(0, 1fr); gap: 10px; font-size: 12px; }
.timeline div:hover, .lines div:hover { background: var(--page); }
.timeline span { position: relative; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.timeline i { position: absolute; top: 4px; height: 10px; min-width: 3px; border: 1px solid var(--accent); border-radius: 2px; }
.timeline .process i { background: var(--accent); } .timeline .wait { color: var(--soft); }
.timeline .bad { color: var(--bad); } .timeline .bad i { border-color: var(--bad); } .timeline .process.bad i { background: var(--bad); }

.kpis { display: flex; flex-wrap: wrap; gap: 10px; align-items: start; }
figure { width: 340px; max-width: 100%; margin: 0; padding: 8px 12px; border: 1px solid var(--rule); border-radius: 6px; }
figcaption { font-weight: 600; overflow-wrap: anywhere; } figure table { width: 100%; font-size: 13px; }
figure th { color: var(--soft); font-weight: normal; text-align: left; } figure td { text-align: right; overflow-wrap: anywhere; }
figure td:has(i) { width: 45%; } figure i { display: block; height: 9px; margin-left: 6px; background: var(--accent); }
svg { width: 100%; fill: none; } svg path { stroke: var(--rule); } polyline { stroke: var(--accent); stroke-width: 1.5; }

.ladder, .lines { max-height: 480px; overflow: auto; border: 1px solid var(--rule); border-radius: 6px; }
.parties, .rungs div { display: grid; grid-template-columns: 70px repeat(calc(2 * var(--parties)), minmax(0, 1fr)); }
.parties { position: sticky; top: 0; z-index: 1; padding: 4px 0; background: var(--card); } .parties b { grid-column: span 2; text-align: center; }
.rungs { background: linear-gradient(90deg, transparent calc(50% - 1px), var(--rule) 0 calc(50% + 1px), transparent 0) 70px 0 / calc((100% - 70px) / var(--parties)) 100%; }
.rungs time { padding: 4px 0 0 6px; background: var(--card); font: var(--mono); }
.rungs span { position: relative; height: 22px; padding: 4px 10px 0; border-bottom: 1px solid; font-size: 12px; text-align: center; text-overflow: ellipsis; white-space: nowrap; overflow-x: clip; }
.rungs span::after { content: ''; position: absolute; bottom: -5px; border: 4px solid transparent; }
.rungs .right::after { right: 0; border-left: 8px solid; border-right: 0; } .rungs .left::after { left: 0; border-right: 8px solid; border-left: 0; }
.rungs .bad { font-weight: 700; } .rungs div:last-child { padding-bottom: 8px; }

.filter { display: flex; flex-wrap: wrap; gap: 4px 12px; align-items: center; margin-bottom: 6px; font-size: 13px; }
.lines { position: relative; font: var(--mono); } .late:not(.bad) { color: var(--soft); } .lines div { display: flex; gap: 10px; padding: 0 6px; } .lines [hidden] { display: none; }
.lines time { flex: 0 0 60px; } .lines b { flex: 0 0 150px; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.lines span { white-space: pre-wrap; overflow-wrap: anywhere; }
`;

/** Filters the logs. All else works without a script. */
export const SCRIPT = `
document.addEventListener('input', ({ target }) => {
  const logs = target.closest('.logs');
  const wanted = logs.querySelector('[type=search]').value.toLowerCase();
  const sources = new Set([...logs.querySelectorAll(':checked')].map((box) => box.value));
  for (const line of logs.querySelector('.lines').children) {
    line.hidden = !sources.has(line.dataset.source) || !line.lastElementChild.textContent.toLowerCase().includes(wanted);
  }
});
// A failure lies just before the teardown.
for (const box of document.querySelectorAll('[open] .lines, [open] .ladder')) {
  box.scrollTop = (box.querySelector('.late')?.offsetTop ?? box.scrollHeight) - box.clientHeight + 40;
}
`;
