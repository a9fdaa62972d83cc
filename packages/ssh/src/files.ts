import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, open, rename, rm } from 'node:fs/promises';
import { dirname, join, posix } from 'node:path';
import { perform, type Remote } from './perform.js';
import { script } from './shell.js';

// Files travel through `cat`, since small hosts have neither SFTP nor scp. A cut connection looks like the end of the
// input to it, so the size decides whether the file gets its name.
const RECEIVE = `
part=$1.$$.part
trap 'rm -f -- "$part"' EXIT
trap 'exit 1' TERM
[ ! -d "$1" ] || { echo "it is a directory" >&2; exit 1; }
cat > "$part" || exit
[ $(($(wc -c < "$part"))) = "$2" ] || { echo "it arrived incomplete" >&2; exit 1; }
chmod "$3" -- "$part" && mv -f -- "$part" "$1"
`;

export async function upload(remote: Remote, localPath: string, hostPath: string): Promise<void> {
  const file = await open(localPath);
  try {
    const { size, mode } = await file.stat();
    const receive = script(RECEIVE, hostPath, `${size}`, (mode & 0o777).toString(8));
    await perform(remote, `upload ${localPath} to ${hostPath}`, receive, { input: file.createReadStream() });
  } finally {
    await file.close();
  }
}

export async function download(remote: Remote, hostPath: string, localPath: string): Promise<void> {
  await mkdir(dirname(localPath), { recursive: true });
  const part = join(dirname(localPath), `.${randomUUID()}.part`);
  const file = await open(part, 'wx');
  try {
    await perform(remote, `download ${hostPath}`, script('exec cat < "$1"', hostPath), {
      output: file.createWriteStream(),
    });
    await rename(part, localPath);
  } finally {
    await file.close();
    await rm(part, { force: true });
  }
}

/** Downloads the files under a directory of the host that the local directory lacks. */
export async function downloadNew(remote: Remote, hostDir: string, localDir: string): Promise<void> {
  const list = script('cd "$1" 2>/dev/null || exit 0; exec find . -type f -print0', hostDir);
  for (const name of (await perform(remote, `list ${hostDir}`, list)).split('\0')) {
    // From the root, so that no name that the host gives can lead out of the directory.
    const local = join(localDir, posix.resolve('/', name));
    if (name && !existsSync(local)) await download(remote, posix.join(hostDir, name), local);
  }
}
