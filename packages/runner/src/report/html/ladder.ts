import { html, offset, type Content, type Markup } from './markup.js';
import type { Message, Signalling } from './signalling.js';

const REFUSAL = /reject|fail|error|nack/i;

/** The signalling ladder. Of more than `most` messages it shows the last, which lead up to the test's end. */
export function ladderSection({ parties, messages, whole }: Signalling, start: number, most: number): Content {
  if (messages.length === 0) return undefined;
  const rung = ({ time, from, to, name, refusal = REFUSAL.test(name) }: Message): Markup => {
    const [a, b] = [parties.indexOf(from), parties.indexOf(to)];
    // Each party has two columns with its line between them, after one column for the time.
    const columns = `${2 * Math.min(a, b) + 3}/${2 * Math.max(a, b) + 3}`;
    return html`<div><time>${offset(time, start)}</time><span class="${a < b ? 'right' : 'left'}${refusal && ' bad'}" style="grid-column:${columns}" title="${from} to ${to}: ${name}">${name}</span></div>`;
  };
  return html`<section>
    <h4>Signalling</h4>
    ${messages.length > most && html`<p class="note">The last ${most} of ${messages.length} messages.</p>`}
    ${!whole && html`<p class="note">Only a part of the captures was read.</p>`}
    <div class="ladder" style="--parties:${parties.length}" tabindex="0">
      <div class="parties"><time></time>${parties.map((party) => html`<b>${party}</b>`)}</div>
      <div class="rungs">${messages.slice(-most).map(rung)}</div>
    </div>
  </section>`;
}
