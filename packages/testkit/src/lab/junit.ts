import { parseXml, XmlElement } from '@rgrove/parse-xml';

/** A `testcase` of the JUnit file: a test, or a report fragment named `TEST/FRAGMENT`. */
export interface TestResult {
  readonly combination: string;
  readonly name: string;
  readonly status: 'passed' | 'failed' | 'skipped';
  /** The failure's type, such as `timeout`. */
  readonly type: string | undefined;
  /** The failure's message and text; empty without one. */
  readonly message: string;
  readonly seconds: number;
  /** By dotted path: `{ dl: { rate: 5 } }` reads as `{ 'dl.rate': '5' }`. */
  readonly kpis: Readonly<Record<string, string>>;
}

const childrenOf = (parent: XmlElement, ...names: string[]): XmlElement[] =>
  parent.children.filter((child): child is XmlElement => child instanceof XmlElement && names.includes(child.name));

function kpisOf(parent: XmlElement, prefix: string): [string, string][] {
  return childrenOf(parent, 'kpi_node', 'property').flatMap((child): [string, string][] => {
    const { name = '', value = '' } = child.attributes;
    return child.name === 'property' ? [[prefix + name, value]] : kpisOf(child, `${prefix}${name}.`);
  });
}

function resultOf(testcase: XmlElement, combination: string): TestResult {
  const [failure] = childrenOf(testcase, 'failure', 'error');
  const isSkipped = childrenOf(testcase, 'skipped').length > 0;
  return {
    combination,
    name: testcase.attributes.name ?? '',
    status: failure ? 'failed' : isSkipped ? 'skipped' : 'passed',
    type: failure?.attributes.type,
    message: [...new Set([failure?.attributes.message, failure?.text])].filter(Boolean).join('\n'),
    seconds: Number(testcase.attributes.time ?? 0),
    kpis: Object.fromEntries(childrenOf(testcase, 'kpis').flatMap((kpis) => kpisOf(kpis, ''))),
  };
}

/** Throws if the text is not well-formed XML. */
export function readJunit(xml: string): TestResult[] {
  const { root } = parseXml(xml);
  return (root ? childrenOf(root, 'testsuite') : []).flatMap((suite) =>
    childrenOf(suite, 'testcase').map((testcase) => resultOf(testcase, suite.attributes.name ?? '')),
  );
}
