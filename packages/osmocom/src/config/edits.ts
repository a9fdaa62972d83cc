import { CellrigError } from '@cellrig/core';

/** Takes the text of a config file and gives the text to use in its place. */
export type ConfigEdit = (text: string) => string | Promise<string>;

export async function applyEdits(program: string, generated: string, edits: readonly ConfigEdit[]): Promise<string> {
  let text = generated;
  for (const edit of edits) {
    const edited: unknown = await edit(text);
    if (typeof edited !== 'string') {
      throw new CellrigError('invalid', `the function given to editConfig of ${program} has to return the new text`);
    }
    text = edited;
  }
  return text;
}
