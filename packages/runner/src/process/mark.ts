/** The name of an environment variable that no process has but those that inherit it. See `Reaper`. */
export function newMark(): string {
  return `CELLRIG_OWNER_${crypto.randomUUID().replaceAll('-', '')}`;
}
