import { readdirSync } from 'node:fs';
import { CellrigError, messageOf } from '@cellrig/core';

/**
 * `tenv.set_overlay_template_dir`. Going on without the templates would test another configuration than the author
 * meant, so only a directory that has none is accepted.
 */
export function refuseOverlay(templateDir?: string): void {
  if (templateDir === undefined) return;
  const templates = filesIn(templateDir).filter((name) => name.endsWith('.tmpl'));
  if (templates.length === 0) return;
  throw new CellrigError(
    'unsupported',
    `${templateDir} holds Mako templates (${templates.sort().join(', ')}), which cellrig does not run. ` +
      "Use the config hook before start instead, as in: bsc.edit_config(lambda text: text + 'network\\n neci 0\\n')",
  );
}

function filesIn(dir: string): string[] {
  try {
    return readdirSync(dir, { recursive: true, encoding: 'utf8' });
  } catch (error) {
    throw new CellrigError('not-found', `cannot read the template directory: ${messageOf(error)}`);
  }
}
