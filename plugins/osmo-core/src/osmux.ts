/** Whether speech is multiplexed with Osmux: never, when the other side agrees, or always. */
export type Osmux = 'off' | 'on' | 'only';

export function osmuxMode(use: boolean, force: boolean): Osmux {
  if (!use) return 'off';
  return force ? 'only' : 'on';
}
