const REFUSAL = /permission to (perform this )?capture|Operation not permitted|dumpcap: Permission denied/;

/** Why a capture tool did not start, in one clause. The cause is its first complaint, and a page of advice may follow. */
export function captureFault(tool: string, said: string): string {
  if (REFUSAL.test(said)) return `this user may not capture with ${tool}`;
  const first = said.split('\n').find((line) => line.trim() !== '' && !line.startsWith('Capturing on'));
  if (first === undefined) return `${tool} ended without a word`;
  if (new RegExp(`${tool}: not found|${tool} on .* not on the PATH`).test(first)) return `${tool} is not installed`;
  return `${tool}: ${first.trim().replace(`${tool}: `, '').replace(/\.$/, '')}`;
}
