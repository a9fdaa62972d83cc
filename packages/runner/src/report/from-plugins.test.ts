import { createLab } from '@cellrig/testkit';
import { afterAll, expect, it } from '@jest/globals';

const reporter = (text) => `async () => ({ default: () => {
  const notes = new Map();
  return {
    testEnded: ({ test, dir }) => test === 'a.js' && notes.set(dir, [${JSON.stringify(text)}]),
    notes: async () => notes,
  };
} })`;

const lab = createLab({
  'main.conf': 'state_dir: state\nreporters: [one, two]\n',
  'resources.conf': 'modem: [{label: m, type: virtual, imsi: 001010000000001, ki: 00112233445566778899aabbccddeeff}]\n',
  'node_modules/notes/package.json': JSON.stringify({ name: 'notes', type: 'module', cellrig: { plugin: './i.js' } }),
  'node_modules/notes/i.js': `export default { reporters: {
    one: ${reporter('<b>bold</b>')},
    two: ${reporter('the key 00112233445566778899aabbccddeeff')},
  } };`,
  'suites/s/suite.conf': 'resources: {modem: [{}]}',
  'suites/s/a.js': 'export default () => {};',
  'suites/s/b.js': 'export default () => {};',
});
afterAll(() => lab.dispose());

it("shows every reporter's notes with their test, as masked text", async () => {
  const run = await lab.run(['-s', 's']);
  expect(run).toMatchObject({ status: 0 });
  const notesIn = ([summary]) => [...summary.matchAll(/<pre class="note">(.*?)<\/pre>/g)].map(([, text]) => text);
  expect([...run.read('report.html').matchAll(/<summary>.*?<\/summary>/gs)].map(notesIn)).toEqual([
    ['&#60;b&#62;bold&#60;/b&#62;', 'the key ***'],
    [],
  ]);
});
