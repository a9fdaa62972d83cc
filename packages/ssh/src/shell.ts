import { CellrigError, type Command } from '@cellrig/core';

// Scripts for a host ask `type` and not `command -v`, which the BusyBox of older Poky releases is built without.

/**
 * All that the login shell ever reads, so it may be csh or fish. The `sh` that it starts leads a process
 * group if the host allows, names its id, and then does nothing until it is sent one line to run. That pause lets the
 * watchdog learn of a program before it exists. It also keeps arguments clear of Dropbear's limit on a command's length.
 */
export const LAUNCHER = [
  `exec sh -c 'kill -0 -$$ 2>/dev/null || ! type setsid >/dev/null 2>&1 || exec setsid sh -c "$0" "$0"; eval "$0"'`,
  `'nl=$(printf "\\n."); nl=\${nl%.}; echo; echo cellrig-group $$; IFS= read -r line && eval "$line"'`,
].join(' ');

export const GROUP_LINE = /^cellrig-group (\d+)$/;
export const STARTED = 'started';

/** One word for the launcher, on one line. */
export function quote(text: string): string {
  if (text.includes('\0')) throw new CellrigError('invalid', `${JSON.stringify(text)} has a NUL character`);
  return `'${text.replaceAll("'", `'\\''`).replaceAll('\n', `'"$nl"'`)}'`;
}

/** The line that turns the launcher into the command. It first prints `STARTED`, or why it cannot start. */
export function launchLine({ argv, cwd, env = {} }: Command): string {
  const [program] = argv;
  if (!program) throw new CellrigError('invalid', 'a command needs a program');
  const exports = Object.entries(env).map(([name, value]) => {
    if (!/^[A-Za-z_]\w*$/.test(name))
      throw new CellrigError('invalid', `"${name}" cannot be the name of an environment variable over SSH`);
    return `${name}=${quote(value)}`;
  });
  const orSay = (reason: string): string => `|| { echo ${reason}; exit 127; }`;
  return [
    // First, since the command's own variables may have any name, `nl` included.
    `set -- ${argv.map(quote).join(' ')}`,
    ...(cwd === undefined ? [] : [`CDPATH= cd -- ${quote(cwd)} 2>/dev/null ${orSay('its directory does not exist')}`]),
    // A login without a terminal often lacks the directories of `ip` and `tcpdump`.
    'PATH=$PATH:/usr/sbin:/sbin',
    ...(exports.length > 0 ? [`export ${exports.join(' ')}`] : []),
    program.includes('/')
      ? `[ -f "$1" ] ${orSay('no such file')}; [ -x "$1" ] ${orSay('it is not executable')}`
      : `type "$1" >/dev/null 2>&1 ${orSay('it is not on the PATH')}`,
    `echo ${STARTED}`,
    'exec "$@"\n',
  ].join('; ');
}

/** A command that runs a script of ours. Its parameters are `$1`, `$2`…, so they never become part of its text. */
export function script(text: string, ...parameters: string[]): Command {
  return { argv: ['sh', '-c', text, 'cellrig', ...parameters] };
}
