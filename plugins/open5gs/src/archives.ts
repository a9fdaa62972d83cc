import type { ArchiveDefinition } from '@cellrig/core';
import { FUNCTIONS } from './addresses.js';

export const binaryOf = (name: string): string => `open5gs-${name}d`;

export const OPEN5GS = {
  name: 'open5gs',
  debianPackages: [],
  installed: {
    programs: FUNCTIONS.map(binaryOf),
    modules: /^freeDiameter$/,
    howToGet: 'Install or build Open5GS 2.7 or later: https://open5gs.org/open5gs/docs/',
  },
} satisfies ArchiveDefinition;

export const MONGODB = {
  name: 'mongodb',
  debianPackages: [],
  installed: {
    programs: ['mongod'],
    howToGet: "Install MongoDB's server: the package mongodb-org-server of mongodb.com, or mongodb of conda-forge",
  },
} satisfies ArchiveDefinition;
