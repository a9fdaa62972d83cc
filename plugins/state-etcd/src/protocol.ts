// etcd's v3 messages as its JSON gateway has them: bytes in base64, 64-bit numbers as text, zero values left out.

export interface KeyValue {
  readonly key: string;
  readonly value?: string;
  readonly create_revision?: string;
  readonly mod_revision: string;
  readonly lease?: string;
}

export interface RangeReply {
  readonly header: { readonly revision: string };
  readonly kvs?: readonly KeyValue[];
  /** Of all keys in the range, whichever of them a filter has left in `kvs`. */
  readonly count?: string;
}

export interface TxnReply {
  readonly header: RangeReply['header'];
  readonly succeeded?: boolean;
  readonly responses?: readonly { readonly response_range?: Omit<RangeReply, 'header'> }[];
}

export interface WatchEvent {
  readonly type?: 'DELETE';
  readonly kv: KeyValue;
}

export interface WatchReply {
  readonly canceled?: boolean;
  readonly events?: readonly WatchEvent[];
}

export interface KeyRange {
  readonly key: string;
  readonly range_end?: string;
}

export const encode = (text: string): string => Buffer.from(text).toString('base64');
export const decode = (bytes = ''): string => Buffer.from(bytes, 'base64').toString();

/** All keys in a directory, whose name ends in a slash. "0" is the character after that. */
export function rangeOf(directory: string): KeyRange {
  return { key: encode(directory), range_end: encode(`${directory.slice(0, -1)}0`) };
}

/** Holds while the key is as it was read. A key that does not exist has revision 0. */
export function isUnchanged(key: string, read: KeyValue | undefined): object {
  return { key, target: 'MOD', result: 'EQUAL', mod_revision: read?.mod_revision ?? '0' };
}

/** Holds while no key in the range has been written since the revision. */
export function noWritesSince(range: KeyRange, revision: number): object {
  return { ...range, target: 'MOD', result: 'LESS', mod_revision: String(revision + 1) };
}
