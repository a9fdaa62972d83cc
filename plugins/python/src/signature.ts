import { parseExpressionAt, type Expression, type Pattern } from 'acorn';

export interface Signature {
  /** By position. A destructured parameter has no name. */
  readonly names: readonly (string | undefined)[];
  /** The position of an options object, which takes the keywords that name no parameter. `end`: after all others. */
  readonly options?: number | 'end';
}

const OPTIONS_NAME = /^(options|opts)$/;
// A method's source is read apart from its class and its module.
const LENIENT = {
  ecmaVersion: 'latest',
  checkPrivateFields: false,
  allowSuperOutsideMethod: true,
  allowImportExportEverywhere: true,
} as const;

const known = new WeakMap<object, Signature>();

/** Reads a function's parameters from its source. A native or bound function shows none. */
export function signatureOf(callee: object): Signature {
  const signature = known.get(callee) ?? parse(callee);
  known.set(callee, signature);
  return signature;
}

function parse(callee: object): Signature {
  const source = Function.prototype.toString.call(callee);
  const patterns = parametersIn(source) ?? parametersIn(`{${source}}`) ?? [];
  const targets = patterns
    .filter(({ type }) => type !== 'RestElement')
    .map((pattern) => (pattern.type === 'AssignmentPattern' ? pattern.left : pattern));
  const names = targets.map((target) => (target.type === 'Identifier' ? target.name.replace(/^_+/, '') : undefined));
  const takesOptions = targets.at(-1)?.type === 'ObjectPattern' || OPTIONS_NAME.test(unnumbered(names.at(-1)) ?? '');
  return takesOptions ? { names, options: names.length - 1 } : { names };
}

/** A bundler numbers a parameter that shadows a name of its module: `runNode` becomes `runNode2`. */
export function unnumbered(name: string | undefined): string | undefined {
  return name?.replace(/(?:\$?\d+)$/, '');
}

function parametersIn(source: string): Pattern[] | undefined {
  let node: Expression;
  try {
    node = parseExpressionAt(source, 0, LENIENT);
  } catch {
    return undefined;
  }
  if (node.type === 'ObjectExpression' && node.properties[0]?.type === 'Property') node = node.properties[0].value;
  return node.type === 'FunctionExpression' || node.type === 'ArrowFunctionExpression' ? node.params : undefined;
}
