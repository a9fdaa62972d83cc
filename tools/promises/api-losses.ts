import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { writeDeclarations } from './api-reports.js';
import { ROOT } from './releases.js';

/** The entries, names, members and literal values that the earlier api.md files have and the later ones lack. */
export function apiLosses(earlier: readonly string[], later: readonly string[]): string[] {
  // Inside the checkout, where the reports' imports of zod and Node resolve.
  mkdirSync(join(ROOT, '.cache'), { recursive: true });
  const dir = realpathSync(mkdtempSync(join(ROOT, '.cache', 'promises-')));
  try {
    const before = writeDeclarations(earlier, join(dir, 'before'));
    const after = writeDeclarations(later, join(dir, 'after'));
    const program = ts.createProgram([...before.values(), ...after.values()], {
      strict: true,
      module: ts.ModuleKind.Preserve,
      lib: ['lib.es2023.d.ts'],
      types: [],
    });
    const comparison = new Comparison(program, dir);
    for (const [entry, file] of before) comparison.entries(entry, file, after.get(entry));
    return comparison.losses;
  } finally {
    rmSync(dir, { recursive: true });
  }
}

/** Walks two types side by side. The compiler resolves them, so it does not matter where a member is declared. */
class Comparison {
  readonly losses: string[] = [];
  readonly #checker: ts.TypeChecker;
  readonly #seen = new Set<string>();
  readonly #ids = new Map<ts.Type, number>();
  readonly #opening = new Set<ts.Type>();

  constructor(
    private readonly program: ts.Program,
    private readonly dir: string,
  ) {
    this.#checker = program.getTypeChecker();
  }

  entries(entry: string, before: string, after: string | undefined): void {
    if (after === undefined) return void this.losses.push(entry);
    const now = this.#exportsOf(after);
    for (const [name, was] of this.#exportsOf(before)) {
      const [is, path] = [now.get(name), `${entry}: ${name}`];
      const lacks = (meaning: ts.SymbolFlags): boolean => Boolean(was.flags & meaning) && !((is?.flags ?? 0) & meaning);
      if (!is || lacks(ts.SymbolFlags.Type) || lacks(ts.SymbolFlags.Value)) {
        this.losses.push(path);
        continue;
      }
      if (was.flags & ts.SymbolFlags.Type)
        this.#types(path, [this.#checker.getDeclaredTypeOfSymbol(was)], [this.#checker.getDeclaredTypeOfSymbol(is)]);
      if (was.flags & ts.SymbolFlags.Value) this.#symbols(path, [was], [is]);
    }
  }

  #exportsOf(file: string): Map<string, ts.Symbol> {
    const source = this.program.getSourceFile(file);
    const module = source && this.#checker.getSymbolAtLocation(source);
    if (!module) throw new Error(`${file} is no module`);
    const resolved = (symbol: ts.Symbol): ts.Symbol =>
      symbol.flags & ts.SymbolFlags.Alias ? this.#checker.getAliasedSymbol(symbol) : symbol;
    return new Map(this.#checker.getExportsOfModule(module).map((symbol) => [symbol.name, resolved(symbol)]));
  }

  #symbols(path: string, before: readonly ts.Symbol[], after: readonly ts.Symbol[]): void {
    const typeOf = (symbol: ts.Symbol): ts.Type => this.#checker.getTypeOfSymbol(symbol);
    this.#types(path, before.map(typeOf), after.map(typeOf));
  }

  /** Each side is a list of alternatives, as in a union. */
  #types(path: string, before: readonly ts.Type[], after: readonly ts.Type[]): void {
    const [was = [], is = []] = [before, after].map((types) => types.flatMap((type) => this.#alternatives(type)));
    const pair = JSON.stringify([was, is].map((types) => types.map((type) => this.#idOf(type))));
    // Generic methods make new types without end.
    if (this.#seen.has(pair) || path.split(/[.(]/).length > 6) return;
    this.#seen.add(pair);

    for (const value of was) {
      if (value.isLiteral() && !is.some((type) => this.#checker.isTypeAssignableTo(value, type)))
        this.losses.push(`${path} = ${JSON.stringify(value.value)}`);
    }
    const members = was.flatMap((type) => type.getApparentProperties()).filter((symbol) => this.#isOurs(symbol));
    const kept = is.flatMap((type) => type.getApparentProperties());
    for (const name of new Set(members.map((member) => member.name))) {
      const named = (symbol: ts.Symbol): boolean => symbol.name === name;
      if (kept.some(named)) this.#symbols(`${path}.${name}`, members.filter(named), kept.filter(named));
      else this.losses.push(`${path}.${name}`);
    }
    for (const kind of [ts.SignatureKind.Call, ts.SignatureKind.Construct]) {
      const signatures = (type: ts.Type): readonly ts.Signature[] => this.#checker.getSignaturesOfType(type, kind);
      this.#signatures(path, was.flatMap(signatures), is.flatMap(signatures));
    }
  }

  #signatures(path: string, before: readonly ts.Signature[], after: readonly ts.Signature[]): void {
    const [was, is] = [before[0], after[0]];
    if (was && !is) this.losses.push(`${path}()`);
    // Which of several overloads stands for which is for the compiler to find, in the release's suites.
    if (!was || !is || before.length > 1 || after.length > 1) return;
    for (const [position, parameter] of was.parameters.entries()) {
      const partner = is.parameters[position];
      if (partner) this.#symbols(`${path}(${parameter.name})`, [parameter], [partner]);
      else this.losses.push(`${path}(${parameter.name})`);
    }
    this.#types(`${path}()`, [was.getReturnType()], [is.getReturnType()]);
  }

  /** The parts of a union, and for a promise or an array those of what it holds. */
  #alternatives(type: ts.Type): ts.Type[] {
    const isWrapper = ['Array', 'ReadonlyArray', 'Promise'].includes(type.getSymbol()?.name ?? '');
    const parts = isWrapper
      ? this.#checker.getTypeArguments(type as ts.TypeReference)
      : type.isUnion()
        ? type.types
        : [];
    // A type such as JSON's holds itself.
    if (parts.length === 0 || this.#opening.has(type)) return [type];
    this.#opening.add(type);
    const found = parts.flatMap((part) => this.#alternatives(part));
    this.#opening.delete(type);
    return found;
  }

  #idOf(type: ts.Type): number | undefined {
    if (!this.#ids.has(type)) this.#ids.set(type, this.#ids.size);
    return this.#ids.get(type);
  }

  #isOurs(symbol: ts.Symbol): boolean {
    return symbol.declarations?.some((node) => node.getSourceFile().fileName.startsWith(this.dir)) ?? false;
  }
}
