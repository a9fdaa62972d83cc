const USUAL_PORT = 9229;
const LOOPBACK = '127.0.0.1';

/** Blocks until a debugger has attached. Resolves to a function that makes it stop at a function's first line. */
export async function waitForDebugger(): Promise<(test: object) => Promise<void>> {
  const inspector = await import('node:inspector/promises');
  inspector.open(USUAL_PORT, LOOPBACK);
  if (inspector.url() === undefined) inspector.open(0, LOOPBACK);
  const { host } = new URL(inspector.url() ?? '');
  console.error(`Process ${process.pid} waits for a debugger, such as: node inspect ${host}`);
  inspector.waitForDebugger();

  return async (test) => {
    const session = new inspector.Session();
    session.connect();
    await session.post('Debugger.enable');
    // The inspector knows a function only as the result of an expression.
    Reflect.set(globalThis, 'cellrigTest', test);
    const { result } = await session.post('Runtime.evaluate', { expression: 'cellrigTest' });
    Reflect.deleteProperty(globalThis, 'cellrigTest');
    await session.post('Debugger.setBreakpointOnFunctionCall', { objectId: result.objectId });
  };
}
