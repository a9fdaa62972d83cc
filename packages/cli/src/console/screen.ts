import { styleText } from 'node:util';
import type { Activity } from '@cellrig/runner/internal';

const FRAMES = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const FRAME_MS = 100;

/** Where a run's lines go. */
export interface Screen {
  line(text: string): void;
  /** Takes the progress display away until the returned function is called. */
  pause(): () => void;
  close(): void;
}

export const plainScreen: Screen = {
  line: (text) => void process.stdout.write(`${text}\n`),
  pause: () => () => undefined,
  close: () => undefined,
};

/** For a terminal: below the lines, one row for each activity that says what it waits for. */
export async function liveScreen(activities: ReadonlySet<Activity>): Promise<Screen> {
  const { createLogUpdate } = await import('log-update');
  // A hidden cursor would stay hidden after kill -9.
  const progress = createLogUpdate(process.stdout, { showCursor: true });
  let pauses = 0;
  const draw = (): void => {
    if (pauses > 0 || activities.size === 0) progress.clear();
    else progress([...activities].map(row).join('\n'));
  };
  const timer = setInterval(draw, FRAME_MS).unref();
  return {
    line(text) {
      progress.clear();
      plainScreen.line(text);
    },
    pause() {
      pauses++;
      draw();
      return () => {
        pauses--;
      };
    },
    close() {
      clearInterval(timer);
      progress.clear();
    },
  };
}

export function paint(style: 'dim' | 'green' | 'red' | 'yellow' | 'cyan', text: string): string {
  return process.stdout.isTTY && process.stdout.hasColors() ? styleText(style, text) : text;
}

function row(activity: Activity): string {
  const elapsed = Date.now() - activity.start;
  const frame = FRAMES[Math.floor(elapsed / FRAME_MS) % FRAMES.length] ?? '';
  const what = activity.waitingFor()?.split('\n')[0];
  const text = `${frame} ${activity.title} ${Math.floor(elapsed / 1000)} s${what ? `, waiting for: ${what}` : ''}`;
  return paint('cyan', text.slice(0, (process.stdout.columns || 80) - 1));
}
