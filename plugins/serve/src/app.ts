import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { messageOf, type Logger } from '@cellrig/core';
import type { History } from '@cellrig/history-db';
import { Hono } from 'hono';
import { guard } from './access.js';
import type { LabWatch } from './lab-watch.js';
import { metrics } from './metrics.js';
import type { ResultsWatch } from './results-watch.js';
import { runFile } from './run-files.js';
import { equipmentSection } from './views/equipment.js';
import { frontPage } from './views/front-page.js';
import { resultsSection, selectionOf } from './views/results.js';
import { testPage } from './views/test-page.js';

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; form-action 'self'; " +
  "base-uri 'none'; frame-ancestors 'none'";

const { resolve } = createRequire(import.meta.url);
const ASSETS: Readonly<Record<string, string | URL>> = {
  'page.css': new URL('./assets/page.css', import.meta.url),
  'page.js': new URL('./assets/page.js', import.meta.url),
  'uplot.css': resolve('uplot/dist/uPlot.min.css'),
  'uplot.js': resolve('uplot/dist/uPlot.iife.min.js'),
};

export interface Site {
  readonly lab: LabWatch;
  readonly results: ResultsWatch;
  readonly history: History;
  readonly token: string | undefined;
  readonly log: Logger;
}

/** Every link is relative, so that a proxy may put the page under any path. */
export function createApp({ lab, results, history, token, log }: Site): Hono {
  const app = new Hono();
  app.use(async (context, next) => {
    await next();
    const { headers } = context.res;
    if (!headers.has('Content-Security-Policy')) headers.set('Content-Security-Policy', POLICY);
    headers.set('X-Content-Type-Options', 'nosniff');
    headers.set('Referrer-Policy', 'no-referrer');
    headers.set('Cache-Control', 'no-store');
  });
  app.use(guard(token));
  // Hono answers HEAD by dropping the body of a GET, which would leave a run's file open.
  app.use(async (context, next) =>
    context.req.method === 'GET' ? next() : context.text('This page answers only to GET.\n', 405, { Allow: 'GET' }),
  );

  // The store first: SQLite and the analysis block, which must not count against it.
  app.get('/', async (context) =>
    context.html(frontPage(await lab.read(), await results.read(), selectionOf(context.req.query()))),
  );
  app.get('/equipment', async (context) => context.html(equipmentSection(await lab.read())));
  app.get('/results', async (context) =>
    context.html(resultsSection(await results.read(), selectionOf(context.req.query()))),
  );
  app.get('/test', async (context) => {
    const { combination = '', test = '' } = context.req.query();
    const timeline = await history.timeline({ combination, test });
    return timeline ? context.html(testPage(timeline, await results.read())) : context.notFound();
  });
  app.get('/metrics', async () => metrics(await lab.read(), await results.read()));
  app.get('/runs/:key/*', async (context) => {
    const path = new URL(context.req.url).pathname.split('/').slice(3).join('/');
    return runFile(await history.run(context.req.param('key')), path);
  });
  for (const [name, file] of Object.entries(ASSETS)) {
    const type = `text/${name.endsWith('.css') ? 'css' : 'javascript'}; charset=utf-8`;
    app.get(`/assets/${name}`, async (context) =>
      context.body(await readFile(file, 'utf8'), 200, { 'Content-Type': type }),
    );
  }

  app.onError((error, context) => {
    log.err(messageOf(error));
    return context.text(`${messageOf(error)}\n`, 500);
  });
  return app;
}
