/** `1 run`, `2 runs` */
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** Names and causes are other people's text, which must not steer the terminal. */
export const printable = (line: string): string => line.replace(/\p{Cc}/gu, '\uFFFD');
