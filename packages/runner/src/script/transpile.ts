import { basename } from 'node:path';
import { transform } from 'sucrase';

/**
 * Removes the types and leaves all code on its line, so that stack traces, and the source that a failed `assert`
 * quotes, need no source map. JavaScript passes through too, for the place of its syntax errors.
 */
export function transpile(source: string, file: string, forDebugger: boolean): string {
  const transforms = /\.m?ts$/.test(file) ? (['typescript'] as const) : [];
  try {
    const { code, sourceMap } = transform(source.replace(/^\uFEFF/, ''), {
      transforms: [...transforms],
      disableESTransforms: true,
      filePath: file,
      sourceMapOptions: forDebugger ? { compiledFilename: basename(file) } : undefined,
    });
    if (!sourceMap) return code;
    const map = Buffer.from(JSON.stringify({ ...sourceMap, sourcesContent: [source] })).toString('base64');
    return `${code}\n//# sourceMappingURL=data:application/json;base64,${map}`;
  } catch (error) {
    const { message, loc } = error as { message: string; loc?: { line: number; column: number } };
    const place = loc ? `${file}:${loc.line}:${loc.column}` : file;
    const cause = message.replace(`Error transforming ${file}: `, '').replace(/ \(\d+:\d+\)$/, '');
    throw withoutFrames(new SyntaxError(`${place}: ${cause}`));
  }
}

/** For an error whose message has its place. The frames would be the loader's. */
export function withoutFrames(error: Error): Error {
  return Object.assign(error, { stack: `${error.name}: ${error.message}` });
}
