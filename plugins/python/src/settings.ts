import { defineConfig, types, z } from '@cellrig/core';

export const pythonSection = defineConfig({
  name: 'python',
  schema: z.object({
    interpreter: types.str.describe("The Python that runs the tests: a name on the PATH, or a virtual environment's"),
  }),
  defaults: { interpreter: 'python3' },
});
