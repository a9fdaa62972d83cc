import { definePlugin } from '@cellrig/core';
import { serveSection } from './settings.js';

export default definePlugin({
  config: [serveSection],
  commands: {
    serve: {
      description: "show the lab's equipment, queue and results on a web page, and to Prometheus",
      options: {
        '--address <address>': 'where to listen (default: 127.0.0.1); any but loopback needs a token',
        '-p, --port <number>': 'default: 8470',
        '--token-file <file>': 'holds what visitors must give, as a password or a bearer token',
      },
      examples: {
        'cellrig serve': 'for this machine',
        'cellrig serve --address 0.0.0.0 --token-file token': 'for all who have the token',
      },
      load: () => import('./serve.js'),
    },
  },
});
