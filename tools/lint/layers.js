import { readFileSync } from 'node:fs';

/** The folders of packages/core/src. Each may import those before it, so there can be no circle. */
const LAYERS = ['base', 'tree', 'files', 'schema', 'matching', 'state', 'interfaces', 'plugin', 'lab', 'plan'];
const TESTS = ['**/*.test.ts', '**/fixtures/**'];

/** @param {string} folder @param {string[]} allowed */
const importsOnly = (folder, allowed, upward = '../') => ({
  files: [`packages/core/src/${folder}/*.ts`],
  ignores: TESTS,
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(@cellrig/|${upward.replaceAll('.', '\\.')}(?!(${allowed.join('|')})/))`,
            message: `${folder.split('/')[0]}/ may import only from: ${allowed.join(', ') || 'itself'}.`,
          },
        ],
      },
    ],
  },
});

/** Like any plugin, the cellular one sees the interfaces and nothing of how a lab is read. No layer imports it. */
const BELOW_PLUGINS = LAYERS.slice(0, LAYERS.indexOf('plugin'));

export const coreLayers = [
  ...LAYERS.map((folder, index) => importsOnly(folder, LAYERS.slice(0, index))),
  importsOnly('cellular', BELOW_PLUGINS),
  importsOnly('cellular/*', BELOW_PLUGINS, '../../'),
];

const cellularEntry = readFileSync(new URL('../../packages/core/src/cellular/index.ts', import.meta.url), 'utf8');
const cellularNames = [...cellularEntry.matchAll(/\{([^}]*)\}/g)].flatMap(([, names]) =>
  names.match(/\w+(?=\s*(,|$))/g),
);

export const runnerKnowsNoTechnology = {
  files: ['packages/{runner,cli}/src/**/*.ts'],
  ignores: TESTS,
  rules: {
    'no-restricted-imports': [
      'error',
      {
        paths: [
          { name: '@cellrig/core', importNames: cellularNames, message: 'What is cellular comes in as a plugin.' },
        ],
      },
    ],
  },
};
