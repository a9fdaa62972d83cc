import { distance } from 'fastest-levenshtein';

/** ` Did you mean "x"?` for the known name that a typing error most likely came from; empty if none is near. */
export function didYouMean(typed: string, known: Iterable<string>): string {
  let best: string | undefined;
  let shortest = Math.max(2, Math.floor(typed.length / 3)) + 1;
  for (const name of known) {
    const edits = distance(typed.toLowerCase(), name.toLowerCase());
    // Of two that are equally far, swapped letters are the likelier slip.
    const cost = edits + (name.length === typed.length ? 0 : 0.5);
    if (cost < shortest && edits < name.length) [best, shortest] = [name, cost];
  }
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}
