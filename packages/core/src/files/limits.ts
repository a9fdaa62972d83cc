/** Far above any real lab. They exist so that a broken or runaway file is refused at once. */
export const LIMITS = {
  fileBytes: 4 * 1024 * 1024,
  depth: 32,
  /** Values in one file, with every alias expanded. */
  nodes: 1_000_000,
  /** Items of one class in one section, with `times` expanded. */
  requests: 10_000,
} as const;
