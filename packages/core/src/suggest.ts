import { distance } from 'fastest-levenshtein';

/** ` Did you mean "x"?` for the known name that a typing error most likely came from; empty if none is near. */
export function didYouMean(typed: string, known: Iterable<string>): string {
  let best: string | undefined;
  let shortest = Math.max(2, Math.floor(typed.length / 3)) + 1;
  for (const name of known) {
    const edits = distance(typed.toLowerCase(), name.toLowerCase());
    if (edits < shortest && edits < name.length) [best, shortest] = [name, edits];
  }
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}
