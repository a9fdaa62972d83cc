// Loaded with the plugins' declarations, so it imports no code.
import type { ArchiveDefinition } from '@cellrig/core';

export const archive: ArchiveDefinition = {
  name: 'ueransim',
  debianPackages: [],
  installed: {
    programs: ['nr-gnb', 'nr-ue', 'nr-cli'],
    howToGet: 'Build UERANSIM, and add its build/ to PATH: https://github.com/aligungr/UERANSIM',
  },
};
