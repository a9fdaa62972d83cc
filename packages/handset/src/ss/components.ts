import {
  decodeText,
  fromSeptets,
  generalAlphabet,
  packSeptets,
  toSeptets,
  toUcs2,
  unpackSeptets,
  type Alphabet,
} from '../codec/alphabet.js';
import { octets, Reader, type Octets } from '../codec/octets.js';
import { HandsetError, Malformed } from '../errors.js';

/** TS 24.080 4.5 */
export const Operation = { PROCESS_REQUEST: 59, REQUEST: 60, NOTIFY: 61 } as const;

/** A component of a Facility element (TS 24.080 3.6), as far as USSD uses them. */
export type Component =
  | { readonly type: 'invoke'; readonly id: number; readonly operation: number; readonly text: string }
  | {
      readonly type: 'result';
      readonly id: number;
      readonly answer?: { readonly operation: number; readonly text: string };
    }
  | { readonly type: 'error' | 'reject'; readonly id: number; readonly code: number };

const Tag = { INTEGER: 0x02, OCTET_STRING: 0x04, SEQUENCE: 0x30, LINKED_ID: 0x80, INVOKE_PROBLEM: 0x81 } as const;
const COMPONENT_TAGS = { invoke: 0xa1, result: 0xa2, error: 0xa3, reject: 0xa4 } as const;

/** maxUSSD-StringLength of TS 29.002 */
const MAX_STRING = 160;
// TS 23.038 5
const GSM_ANY_LANGUAGE = 0x0f;
const UCS2 = 0x48;
const CR = 0x0d;

function element(tag: number, ...parts: (number | Octets)[]): Octets {
  const value = octets(...parts);
  return octets(tag, value.length < 0x80 ? value.length : [0x81, value.length], value);
}

interface Element {
  readonly tag: number;
  readonly value: Octets;
}

/** The BER elements in a constructed value. Networks use the definite form of length. */
function elementsOf(data: Octets): Element[] {
  const reader = new Reader(data);
  const elements: Element[] = [];
  while (reader.remaining > 0) {
    const [tag, length] = [reader.octet(), reader.octet()];
    if (length === 0x80) throw new Malformed('an element has an indefinite length');
    elements.push({ tag, value: reader.take(length < 0x80 ? length : reader.uint(length & 0x7f)) });
  }
  return elements;
}

function valueOf(found: Element | undefined, tag: number): Octets {
  if (found?.tag !== tag) throw new Malformed(`an element with the tag 0x${tag.toString(16)} is missing`);
  return found.value;
}

const numberOf = (found: Element | undefined, tag: number = Tag.INTEGER): number =>
  new Reader(valueOf(found, tag)).octet();

function encodeString(text: string): Octets {
  const septets = toSeptets(text);
  // TS 23.038 6.1.2.3.1: seven spare bits would read as "@", so they hold a CR. A real CR in that place is doubled.
  const padded = septets && (septets.length % 8 === 7 || (septets.length % 8 === 0 && septets.at(-1) === CR));
  const data = septets ? packSeptets(padded ? octets(septets, CR) : septets) : toUcs2(text);
  if (data.length < 1 || data.length > MAX_STRING)
    throw new HandsetError('invalid', `a USSD string has 1 to ${MAX_STRING} octets, and this has ${data.length}`);
  const scheme = element(Tag.OCTET_STRING, septets ? GSM_ANY_LANGUAGE : UCS2);
  return element(Tag.SEQUENCE, scheme, element(Tag.OCTET_STRING, data));
}

function alphabetOf(scheme: number): Alphabet {
  if ((scheme & 0xc0) === 0x40) return generalAlphabet(scheme);
  return (scheme & 0xf4) === 0xf4 ? '8-bit' : 'gsm';
}

function decodeString(found: Element | undefined): string {
  const [scheme, string] = elementsOf(valueOf(found, Tag.SEQUENCE));
  const alphabet = alphabetOf(numberOf(scheme, Tag.OCTET_STRING));
  const data = valueOf(string, Tag.OCTET_STRING);
  if (alphabet !== 'gsm') return decodeText(alphabet, data);
  const septets = unpackSeptets(data);
  return fromSeptets(septets.length % 8 === 0 && septets.at(-1) === CR ? septets.subarray(0, -1) : septets);
}

export function encodeComponent(component: Component): Octets {
  const wrap = (...parts: Octets[]): Octets =>
    element(COMPONENT_TAGS[component.type], element(Tag.INTEGER, component.id), ...parts);
  if (component.type === 'invoke') return wrap(element(Tag.INTEGER, component.operation), encodeString(component.text));
  if (component.type !== 'result')
    return wrap(element(component.type === 'error' ? Tag.INTEGER : Tag.INVOKE_PROBLEM, component.code));
  const { answer } = component;
  return answer
    ? wrap(element(Tag.SEQUENCE, element(Tag.INTEGER, answer.operation), encodeString(answer.text)))
    : wrap();
}

/** The first component of a Facility element. */
export function decodeComponent(facility: Octets): Component {
  const [component] = elementsOf(facility);
  const [first, ...rest] = elementsOf(component?.value ?? octets());
  const [second, third] = rest.filter(({ tag }) => tag !== Tag.LINKED_ID || component?.tag !== COMPONENT_TAGS.invoke);
  switch (component?.tag) {
    case COMPONENT_TAGS.invoke:
      return { type: 'invoke', id: numberOf(first), operation: numberOf(second), text: decodeString(third) };
    case COMPONENT_TAGS.result: {
      if (!second) return { type: 'result', id: numberOf(first) };
      const [operation, string] = elementsOf(valueOf(second, Tag.SEQUENCE));
      const answer = { operation: numberOf(operation), text: string ? decodeString(string) : '' };
      return { type: 'result', id: numberOf(first), answer };
    }
    case COMPONENT_TAGS.error:
      return { type: 'error', id: numberOf(first), code: numberOf(second) };
    case COMPONENT_TAGS.reject:
      // 3.6.3: the id is NULL if the network could not read it.
      return { type: 'reject', id: first?.value[0] ?? 0, code: numberOf(second, second?.tag) };
    default:
      throw new Malformed('the facility holds no component');
  }
}
