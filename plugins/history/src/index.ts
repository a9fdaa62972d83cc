import { definePlugin } from '@cellrig/core';
import { historySection } from '@cellrig/history-db/light';

export default definePlugin({
  config: [historySection],
  reporters: { history: () => import('./recording/reporter.js') },
  commands: {
    history: {
      description: 'name regressions, flaky tests, bad devices and shifted KPIs',
      arguments: { '[words...]': 'only the tests whose combination or name has all of these' },
      options: { '--json': 'as JSON' },
      examples: { 'cellrig history': 'what is wrong with the lab', 'cellrig history sms sysmo': 'with some tests' },
      load: () => import('./commands/history.js'),
    },
    'history-import': {
      description: "record runs that are over, osmo-gsm-tester's too",
      arguments: { '<paths...>': 'run directories, directories that have some at any depth, or JUnit files' },
      examples: { 'cellrig history-import /var/tmp/trials': 'record all that are not recorded yet' },
      load: () => import('./commands/import.js'),
    },
    'history-prune': {
      description: 'delete old results and run directories',
      options: {
        '--results <age>': 'delete the results that are older from the database',
        '--run-dirs <age>': "delete this machine's directories of recorded runs that are older",
        '--dry-run': 'only say what would be deleted',
      },
      examples: {
        'cellrig history-prune --run-dirs 30d --results 730d': 'keep logs for a month, results for two years',
      },
      load: () => import('./commands/prune.js'),
    },
  },
});
