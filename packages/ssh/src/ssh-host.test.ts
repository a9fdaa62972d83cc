import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from '@jest/globals';
import { PrivateNetwork, type SshMachine } from '@cellrig/testkit/stand-ins';
import fc from 'fast-check';
import { directoryWith, endTest, hostFor, run, until } from './fixtures/owner.js';

const AWKWARD = `a b 'c' "d" $(touch pwned) \`touch pwned\` $HOME *;\\n`;

let network: PrivateNetwork;
beforeAll(async () => void (network = await PrivateNetwork.create()));
afterAll(() => network.close());

describe.each([
  ['BusyBox', { busybox: true }],
  ['Debian', {}],
  ['Dropbear, with a BusyBox that lacks setsid', { busybox: true, dropbear: true, lacks: ['setsid'] }],
])('on %s', (_system, options) => {
  let machine: SshMachine;
  beforeAll(async () => void (machine = await network.sshMachine(options)));
  const connect = () => hostFor(machine.node, network.outsideEnv);
  const commands = () => machine.processes().map(({ command }) => command);
  const cached = (name: string) => readdirSync(machine.path(`/home/root/.cache/cellrig/${name}`));

  it('passes input, both outputs and the end of a program', async () => {
    const host = connect();
    expect(await run(host, { argv: ['sh', '-c', 'cat; echo oh >&2; exit 3'] }, 'one\ntwo')).toEqual({
      stdout: 'one\ntwo',
      stderr: 'oh\n',
      code: 3,
      signal: null,
    });
    const child = await host.spawn({ argv: ['sleep', '600'] });
    child.stdout.resume();
    child.kill('SIGINT');
    expect(await child.exited).toEqual({ code: null, signal: 'SIGINT' });
  });

  it('hands over arguments, variables and the directory exactly as given', async () => {
    const host = connect();
    const word = fc.string({ unit: fc.constantFrom(...`'"\\$\`(){}*?!~#&|;<> \t\r\n-=%aé☎`) });
    const words = ['', '-n', AWKWARD, '\n', 'x'.repeat(20_000), ...fc.sample(word, { seed: 4, numRuns: 300 })];
    const cwd = `/tmp/${AWKWARD}\n`;
    await run(host, { argv: ['mkdir', cwd] });
    const { stdout } = await run(host, {
      argv: ['sh', '-c', 'printf "%s\\0" "$PWD" "$nl" "$line" "$@"', 'sh', ...words],
      env: { nl: AWKWARD, line: 'a\nb' },
      cwd,
    });
    expect(stdout.split('\0').slice(0, -1)).toEqual([cwd, AWKWARD, 'a\nb', ...words]);
    expect(readdirSync(machine.path('/home/root'))).not.toContain('pwned');
  });

  it('says why a program cannot start', async () => {
    const host = connect();
    const where = `Shelf 3 (root@${machine.addr})`;
    await expect(host.spawn({ argv: ['nope'] })).rejects.toThrow(`start nope on ${where}: it is not on the PATH`);
    await expect(host.spawn({ argv: ['/etc/passwd'] })).rejects.toThrow('it is not executable');
    await expect(host.spawn({ argv: ['true'], cwd: '/no' })).rejects.toThrow('in /no: its directory does not exist');
    await expect(host.spawn({ argv: ['true', 'a\0b'] })).rejects.toThrow('NUL');
    await expect(host.spawn({ argv: ['true'], env: { 'a;b': '' } })).rejects.toThrow('"a;b" cannot be the name');
  });

  it('gives a program a process group of its own, where the host can', async () => {
    const { code } = await run(connect(), { argv: ['sh', '-c', 'kill -0 -$$'] });
    expect(code === 0).toBe(!options.dropbear);
  });

  it('ends what a program leaves behind', async () => {
    expect(await run(connect(), { argv: ['sh', '-c', 'sleep 601 & echo gone'] })).toMatchObject({ code: 0 });
    await until(() => !commands().includes('sleep 601'));
  });

  it("signals a program's children, whatever their environment, and no other program", async () => {
    const host = connect();
    const scripts = ['(sleep 606 &); env -i /bin/sleep 607 & wait', 'exec sleep 608'];
    const [child, other] = await Promise.all(scripts.map((text) => host.spawn({ argv: ['sh', '-c', text] })));
    const sleeping = () => commands().flatMap((command) => /^\S*sleep (60[678])$/.exec(command)?.[1] ?? []);
    await until(() => sleeping().length === 3);
    for (const { stdout } of [child, other]) stdout.resume();
    child.kill('SIGTERM');
    await until(() => sleeping().length <= 1);
    expect(sleeping()).toEqual(['608']);
    await host.close();
    await until(() => commands().length === 0);
  });

  it('copies files both ways, whatever their names, and fetches what is left in a work directory', async () => {
    const host = connect();
    const bytes = randomBytes(3_000_000);
    const local = directoryWith({ [`bin/${AWKWARD}`]: bytes });
    const runDir = join(directoryWith({ [`${AWKWARD}/stdout`]: 'ours' }), AWKWARD);
    const dir = await host.workDir(runDir);
    await host.upload(join(local, 'bin', AWKWARD), `${dir}/${AWKWARD}`);
    expect(statSync(machine.path(`${dir}/${AWKWARD}`)).mode & 0o777).toBe(0o755);
    await host.download(`${dir}/${AWKWARD}`, join(local, 'back'));
    expect(readFileSync(join(local, 'back')).equals(bytes)).toBe(true);

    await expect(host.download('/no/file', join(local, 'none'))).rejects.toThrow(
      /Shelf 3 .*cannot download \/no\/file/,
    );
    await expect(host.upload(join(local, 'back'), '/no/file')).rejects.toThrow(/Shelf 3 .*cannot upload/);
    expect(readdirSync(local).sort()).toEqual(['back', 'bin']);

    await run(host, { argv: ['sh', '-c', 'mkdir pcap; echo packets > pcap/a.pcap; echo theirs > stdout'], cwd: dir });
    await host.close();
    expect(readFileSync(join(runDir, 'pcap/a.pcap'), 'utf8')).toBe('packets\n');
    expect(readFileSync(join(runDir, 'stdout'), 'utf8')).toBe('ours');
    expect(existsSync(machine.path(dir))).toBe(false);
  });

  it('uploads a sysroot once per content, and keeps the unused ones few', async () => {
    const dir = directoryWith({ 'bin/hello': '#!/bin/sh\necho hello', [`lib/${'long'.repeat(40)} ${AWKWARD}`]: 'so' });
    symlinkSync('hello', join(dir, 'bin/hi'));
    const build = (digest: string) => ({ name: 'app', dir, digest });
    const uploads = (host: { lines: string[] }) => host.lines.filter((line) => line.startsWith('uploading')).length;

    const [first, rival] = [connect(), connect()];
    const [there, again] = await Promise.all([first, first, rival].map((host) => host.deploy(build('1'))));
    expect([again, uploads(first)]).toEqual([there, 1]);
    expect(await run(first, { argv: [`${there}/bin/hi`] })).toMatchObject({ stdout: 'hello\n' });
    expect(readdirSync(machine.path(`${there}/lib`))).toEqual(readdirSync(join(dir, 'lib')));

    const second = connect();
    expect([await second.deploy(build('1')), uploads(second)]).toEqual([there, 0]);

    for (const digest of ['2', '3', '4', '5']) {
      const host = connect();
      await host.deploy(build(digest));
      await host.close();
    }
    expect(existsSync(machine.path(`${there}/bin/hello`))).toBe(true);
    expect(cached('app').filter((name) => !name.startsWith('.'))).toHaveLength(3);
  });

  it('never takes an upload that was cut for a whole one', async () => {
    const dir = directoryWith({ 'bin/a': 'a', 'bin/b': randomBytes(8_000_000) });
    const sysroot = { name: 'cut', dir, digest: '1' };
    const host = connect();
    const spawn = host.spawn.bind(host);
    host.spawn = async (command) => {
      const child = await spawn(command);
      if (command.argv.join().includes('tar -x')) child.stdin.once('drain', () => machine.cutConnections());
      return child;
    };
    await expect(host.deploy(sysroot)).rejects.toThrow(`cannot upload cut: lost the connection to Shelf 3`);
    await host.close();
    await until(() => commands().length === 0);
    expect(cached('cut').filter((name) => !name.startsWith('.'))).toEqual([]);

    const there = await connect().deploy(sysroot);
    expect(statSync(machine.path(`${there}/bin/b`)).size).toBe(8_000_000);
    expect(cached('cut').filter((name) => name.startsWith('.part'))).toHaveLength(1);
  });

  const STUBBORN = 'trap "" TERM HUP; sleep 602 & busybox setsid sleep 603 & echo up; wait';

  it('ends a program and all its children when the connection is cut', async () => {
    const host = connect();
    const child = await host.spawn({ argv: ['sh', '-c', STUBBORN] });
    await until(() => commands().includes('sleep 602') && commands().includes('sleep 603'));
    child.stdout.resume();
    machine.cutConnections();
    expect((await child.exited).cause).toContain(`lost the connection to Shelf 3 (root@${machine.addr})`);
    await until(() => commands().length === 0);
    expect(await run(host, { argv: ['echo', 'back'] })).toMatchObject({ stdout: 'back\n' });
  });

  it('gives up at both ends when the link falls silent', async () => {
    const config = readFileSync(join(network.outsideEnv.HOME, '.ssh/config'), 'utf8');
    const HOME = directoryWith({ '.ssh/config': `${config}ServerAliveInterval 1\nServerAliveCountMax 3\n` });
    const child = await hostFor(machine.node, { HOME }).spawn({ argv: ['sh', '-c', 'echo up; sleep 604'] });
    await once(child.stdout, 'data');
    await machine.setLink(false);
    expect((await child.exited).cause).toMatch(/Shelf 3 .*: no answer for 3 s/);
    await until(() => commands().length === 0);
    await machine.setLink(true);
  });
});

it('uses one connection, and more only when the server allows no more sessions', async () => {
  const machine = await network.sshMachine({ sshdConfig: 'MaxSessions 4' });
  const host = hostFor(machine.node, network.outsideEnv);
  const logins = () => machine.sshdLog().match(/Accepted publickey/g)?.length;
  const start = async (count: number) => {
    for (const child of await Promise.all(Array.from({ length: count }, () => host.spawn({ argv: ['sleep', '605'] }))))
      child.stdout.resume();
  };
  await start(3);
  expect(logins()).toBe(1);
  await start(4);
  await until(() => logins() === 3);
  await endTest();
  await until(() => machine.processes().length === 0);
});

it("reports a short program's end only when its output has been read", async () => {
  const host = hostFor((await network.sshMachine()).node, network.outsideEnv);
  const child = await host.spawn({ argv: ['sh', '-c', 'echo out; echo err >&2'] });
  const heard: string[] = [];
  setTimeout(
    () => [child.stdout, child.stderr].map((stream) => stream.on('data', (data) => heard.push(`${data}`))),
    300,
  );
  await child.exited;
  expect(heard.sort()).toEqual(['err\n', 'out\n']);
});

it('drops what the login prints before a program starts', async () => {
  const machine = await network.sshMachine({
    sshdConfig: `ForceCommand printf 'Welcome\\nto the lab'; eval "$SSH_ORIGINAL_COMMAND"`,
  });
  expect(await run(hostFor(machine.node, network.outsideEnv), { argv: ['echo', 'hi'] })).toMatchObject({
    stdout: 'hi\n',
  });
});
