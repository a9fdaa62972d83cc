// Keys that mean the same in every lab's files, also in an entry that no installed plugin describes.

/** The first of these that an entry has is what people call it. */
export const NAMING_KEYS: readonly string[] = ['label', 'addr', 'run_addr', 'arfcn', 'path', 'imsi'];

/** Masked under any schema, and without one. */
export const SECRET_KEY = /^(ki|opc?|.*password)$/;
