import { casesOf, type Format, type Tally } from './format.js';
import { Layout } from './layout.js';
import { PatchedFile } from './patched-file.js';
import type { RunResult, SuiteResult, TestResult } from './results.js';

/** Bytes by which the counts and times in a head can grow. */
const HEAD_ROOM = 64;

interface Section {
  /** The index of its head in the layout. Its tests follow. */
  readonly head: number;
  readonly tally: Tally;
  /** The tests before this position lie in front of the gap. */
  packed: number;
}

/** A report file that is whole and true after each test, at a cost that does not grow with the tests before it. */
export class LiveReport {
  readonly #file: PatchedFile;
  readonly #layout = new Layout();
  readonly #tally = emptyTally();
  readonly #sections: Section[];
  readonly #foot: number;

  constructor(
    readonly path: string,
    private readonly format: Format,
    run: RunResult,
  ) {
    const layout = this.#layout;
    this.#file = new PatchedFile(path);
    for (const test of run.suites.flatMap(({ tests }) => tests)) add(this.#tally, test, 1);
    layout.append(format.head(run, this.#tally), HEAD_ROOM);
    this.#sections = run.suites.map((suite, index) => {
      const tally = emptyTally();
      for (const test of suite.tests) add(tally, test, 1);
      const head = layout.append(format.suiteHead(run, suite, index, tally), HEAD_ROOM);
      suite.tests.forEach((test, position) => layout.append(format.test(suite, test, position)));
      layout.append(format.suiteFoot);
      return { head, tally, packed: 0 };
    });
    this.#foot = layout.append(format.foot(run));
  }

  /** The test at `position` of the suite at `index` has a new result, in place of `old`. */
  setTest(index: number, suite: SuiteResult, position: number, old: TestResult): void {
    const [section, test] = [this.#sections[index], suite.tests[position]];
    if (!section || !test) return;
    for (const tally of [this.#tally, section.tally]) {
      add(tally, old, -1);
      add(tally, test, 1);
    }
    for (; section.packed < position; section.packed++) this.#layout.place(section.head + 1 + section.packed);
    this.#layout.place(section.head + 1 + position, this.format.test(suite, test, position));
  }

  setSuiteHead(run: RunResult, index: number): void {
    const [section, suite] = [this.#sections[index], run.suites[index]];
    if (section && suite) this.#layout.overwrite(section.head, this.format.suiteHead(run, suite, index, section.tally));
  }

  /** Brings the file up to date. */
  save(run: RunResult, flush: boolean): void {
    this.#setEnds(run);
    this.#file.change(this.#layout.takePatches(), () => this.#layout.whole(), flush);
  }

  /** Writes the file anew, without room to grow. */
  finish(run: RunResult): void {
    this.#setEnds(run);
    this.#file.replace(this.#layout.compact(), true);
  }

  #setEnds(run: RunResult): void {
    this.#layout.overwrite(0, this.format.head(run, this.#tally));
    this.#layout.overwrite(this.#foot, this.format.foot(run));
  }
}

function emptyTally(): Tally {
  return { passed: 0, failed: 0, skipped: 0, 'not-run': 0 };
}

function add(tally: Tally, test: TestResult, sign: 1 | -1): void {
  for (const { status } of casesOf(test)) tally[status] += sign;
}
