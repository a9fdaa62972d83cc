import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it } from '@jest/globals';
import { apiLosses } from './api-losses.js';
import { apiReports } from './api-reports.js';
import { extract, isInHistory, RELEASES, ROOT } from './releases.js';

for (const release of RELEASES) {
  (isInHistory(release) ? it : it.skip)(`nothing has left an api.md of ${release.version}`, () => {
    const dir = mkdtempSync(join(tmpdir(), 'cellrig-api-'));
    try {
      extract(release, ['*/api.md'], dir);
      const promised = apiReports(dir);
      expect(promised.length).toBeGreaterThan(20);
      expect(apiLosses(promised, apiReports(ROOT))).toEqual([]);
    } finally {
      rmSync(dir, { recursive: true });
    }
  });
}

it('tells what has left from what has moved or grown', () => {
  const report = (name, code, additions = '') =>
    `# The API of ${name}\n\n## ${name}\n\n\`\`\`ts\n${code}\n\`\`\`\n\n## Additions to base\n\n\`\`\`ts\n${additions}\n\`\`\`\n`;
  const adding = (member) => `declare module 'base' { interface Factories { ${member}(): void } }`;
  const earlier = [
    report('gone', 'export const a: 1;'),
    report('base', 'export interface Factories {}'),
    report(
      'kit',
      `import 'base';
      export interface Phone { dial(to: string, options?: Options): Promise<{ id: string; cost: number }>; ring(): void }
      interface Options { video: boolean; hidden: boolean }
      export class Driver { protected log(a: string, b: string): void; static make(): void }
      export type Widened = 'a' | 'b';
      export type Narrowed = 'a' | 'b';
      export class NowOnlyAType {}
      export interface NowPrivate {}
      export function moved(): void;`,
      adding('hlr'),
    ),
  ];
  const later = [
    report('base', 'export interface Factories {}\nexport function moved(more?: 1): void;'),
    report(
      'kit',
      `export { moved } from 'base';
      interface Calling { dial(number: string, options?: Renamed): Promise<{ id: string }> }
      export type Phone = Calling & { text(): void };
      interface Renamed { video: boolean }
      export class Driver { protected log(a: string): void }
      export type Widened = string;
      export type Narrowed = 'a' | 'c';
      export interface NowOnlyAType {}
      interface NowPrivate {}`,
      adding('msc'),
    ),
  ];
  expect(apiLosses(earlier, later).sort()).toEqual([
    'base: Factories.hlr',
    'gone',
    'kit: Driver.log(b)',
    'kit: Driver.make',
    'kit: Narrowed = "b"',
    'kit: NowOnlyAType',
    'kit: NowPrivate',
    'kit: Phone.dial().cost',
    'kit: Phone.dial(options).hidden',
    'kit: Phone.ring',
  ]);
});
