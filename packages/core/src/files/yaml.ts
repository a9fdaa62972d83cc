import { isAlias, isMap, isScalar, LineCounter, parseDocument } from 'yaml';
import type { Alias, ParsedNode, YAMLError, YAMLMap } from 'yaml';
import { CellrigError } from '../base/errors.js';
import type { Origin } from '../base/origin.js';
import { mapping, type Mapping, type Tree } from '../tree/tree.js';
import { LIMITS } from './limits.js';
import { resolvePlain } from './plain-scalar.js';
import { readText } from './text.js';

const CAUSES: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'a tab is used to indent; YAML takes only spaces',
  MULTIPLE_DOCS: 'a second document begins here; the file must hold only one',
  BLOCK_AS_IMPLICIT_KEY: 'a key cannot begin here; check the indentation, or quote a value that contains ": "',
  RESOURCE_EXHAUSTION: `nested deeper than the limit of ${LIMITS.depth} levels`,
};

/** In an indent or after a key, as pasting from a web page leaves it. YAML would take it for part of a text. */
const NO_BREAK_SPACE = /^[ -]*(?:[\w-]+:)?\u00a0/m;

/** Puts a scenario's parameters into a key or a value, once YAML has found where that ends. */
export type Fill = (source: string) => string;

/** A file whose top level is a mapping. An empty file is an empty one. */
export function readMapping(file: string, text = readText(file), fill?: Fill): Mapping {
  const tree = parseYaml(text, file, fill) ?? mapping({ file });
  if (tree.kind === 'mapping') return tree;
  throw new CellrigError('invalid', 'expected lines of the form "key: value"', { origin: tree.origin });
}

export function parseYaml(text: string, file: string, fill: Fill = (source) => source): Tree | undefined {
  const lineCounter = new LineCounter();
  const originAt = (offset: number): Origin => {
    const { line, col } = lineCounter.linePos(offset);
    return { file, line, column: col };
  };
  // No pretty errors: their excerpts would show SIM keys.
  const document = parseDocument(text, { schema: 'failsafe', uniqueKeys: false, prettyErrors: false, lineCounter });
  const pasted = NO_BREAK_SPACE.exec(text);
  if (pasted) {
    const origin = originAt(pasted.index + pasted[0].length - 1);
    throw new CellrigError('invalid', 'a no-break space (U+00A0) stands here; YAML takes only plain spaces', {
      origin,
    });
  }
  // A tab upsets the lines around it too, so it is named ahead of what it caused.
  const error = document.errors.find(({ code }) => code === 'TAB_AS_INDENT') ?? document.errors[0];
  if (error) throw new CellrigError('invalid', CAUSES[error.code] ?? error.message, { origin: originAt(error.pos[0]) });
  return new TreeBuilder(originAt, fill).build(document.contents, 0);
}

interface Anchored {
  readonly tree: Tree | undefined;
  readonly nodes: number;
  readonly height: number;
}

class TreeBuilder {
  readonly #anchors = new Map<string, Anchored>();
  #nodes = 0;
  #deepest = 0;

  constructor(
    private readonly originAt: (offset: number) => Origin,
    private readonly fill: Fill,
  ) {}

  /** Undefined for null, which counts as left out. */
  build(node: ParsedNode | null, depth: number): Tree | undefined {
    if (node === null) return undefined;
    const origin = this.originAt(node.range[0]);
    if (isAlias(node)) return this.#alias(node, depth, origin);

    const [nodesBefore, deepestBefore] = [this.#nodes, this.#deepest];
    this.#deepest = depth;
    this.#count(1, depth, origin);
    const tree = this.#value(node, depth, origin);
    if (node.anchor) {
      this.#anchors.set(node.anchor, { tree, nodes: this.#nodes - nodesBefore, height: this.#deepest - depth });
    }
    this.#deepest = Math.max(this.#deepest, deepestBefore);
    return tree;
  }

  #value(node: Exclude<ParsedNode, Alias.Parsed>, depth: number, origin: Origin): Tree | undefined {
    if (node.tag && !/^tag:yaml.org,2002:(str|int|float|bool|map|seq)$/.test(node.tag)) {
      throw new CellrigError('invalid', `the tag ${node.tag} is not supported; quote a value that begins with "!"`, {
        origin,
      });
    }
    if (isScalar(node)) {
      const isPlain = node.type === 'PLAIN' && !node.tag?.endsWith(':str');
      const filled = this.fill(node.source);
      if (filled !== node.source) return { kind: 'scalar', text: filled, unread: isPlain, origin };
      const text = isPlain ? resolvePlain(node.source) : node.source;
      return text === undefined ? undefined : { kind: 'scalar', text, origin };
    }
    if (isMap(node)) return this.#mapping(node, depth, origin);
    return { kind: 'list', items: node.items.map((item) => this.build(item, depth + 1) ?? mapping(origin)), origin };
  }

  #alias({ source }: Alias, depth: number, origin: Origin): Tree | undefined {
    const anchored = this.#anchors.get(source);
    if (!anchored) throw new CellrigError('invalid', `no finished anchor &${source} comes before this`, { origin });
    this.#count(anchored.nodes, depth + anchored.height, origin);
    return anchored.tree;
  }

  #mapping(node: YAMLMap.Parsed, depth: number, origin: Origin): Mapping {
    const entries = new Map<string, Tree>();
    const written = new Map<string, Origin>();
    const merged: Tree[] = [];
    for (const pair of node.items) {
      const keyOrigin = this.originAt(pair.key.range[0]);
      if (!isScalar(pair.key)) throw new CellrigError('invalid', 'a key must be plain text', { origin: keyOrigin });
      const key = this.fill(pair.key.source).toLowerCase();
      const value = this.build(pair.value, depth + 1);
      if (key === '<<') {
        if (value) merged.push(...(value.kind === 'list' ? value.items : [value]));
        continue;
      }
      const first = written.get(key);
      if (first) {
        const message = `duplicate key "${key}"; it is already set in line ${first.line ?? 1}`;
        throw new CellrigError('invalid', message, { origin: keyOrigin });
      }
      written.set(key, keyOrigin);
      if (value) entries.set(key, { ...value, keyOrigin });
    }
    for (const source of merged) {
      if (source.kind !== 'mapping') throw new CellrigError('invalid', '"<<" takes only mappings', { origin });
      for (const [key, value] of source.entries) if (!written.has(key) && !entries.has(key)) entries.set(key, value);
    }
    return { kind: 'mapping', entries, origin };
  }

  #count(nodes: number, depth: number, origin: Origin): void {
    this.#nodes += nodes;
    this.#deepest = Math.max(this.#deepest, depth);
    if (depth > LIMITS.depth) {
      throw new CellrigError('invalid', `nested deeper than the limit of ${LIMITS.depth} levels`, { origin });
    }
    if (this.#nodes > LIMITS.nodes) {
      throw new CellrigError('invalid', `aliases expand to more than the limit of ${LIMITS.nodes} values`, { origin });
    }
  }
}
