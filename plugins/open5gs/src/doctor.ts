import { posix } from 'node:path';
import { messageOf, type Context, type Examination, type Finding, type Host } from '@cellrig/core';
import { shell } from '@cellrig/user-plane';
import { binaryOf } from './archives.js';
import { ARCHIVE, install, type Installation } from './installation.js';
import { faultOf, libcurlOf, REMEDY } from './libcurl.js';
import { hasOwnMongod, MONGOD_REMEDY, mongodOnPath } from './store/mongod.js';

/** Every function of the 5G core loads libcurl, and none of the EPC's uses it. */
const AMF = binaryOf('amf');

async function examineLibcurl(subject: string, host: Host, amf: string, libraryPath: string): Promise<Finding[]> {
  const libcurl = await libcurlOf(host, amf, libraryPath);
  if (!libcurl) return [];
  const fault = faultOf(libcurl);
  if (fault === undefined) return [{ subject, status: 'ok', detail: libcurl.version }];
  return [{ subject, status: 'failure', detail: `${fault}. The EPC is not affected`, remedy: REMEDY }];
}

/** Only a warning: the lab may name a server, and cores on other nodes use the mongod there. */
async function examineMongod(context: Context): Promise<Finding> {
  const subject = 'Open5GS: mongod';
  const found = hasOwnMongod(context, undefined) ? "the trial's" : await mongodOnPath(context.localHost);
  if (found !== undefined) return { subject, status: 'ok', detail: found };
  return { subject, status: 'warning', detail: 'neither the trial nor PATH has one', remedy: MONGOD_REMEDY };
}

async function examineTrial(context: Context): Promise<Finding[]> {
  const subject = 'Open5GS: release';
  let installation: Installation;
  try {
    installation = await install(context, undefined, ['smf', 'upf']);
  } catch (error) {
    const remedy = `Pack Open5GS 2.7 or later as ${ARCHIVE}`;
    return [{ subject, status: 'failure', detail: messageOf(error), remedy }];
  }
  const { host, root, libraryPath, release } = installation;
  return [
    { subject, status: 'ok', detail: release.name },
    ...(await examineLibcurl('Open5GS: libcurl', host, posix.join(root, 'bin', AMF), libraryPath)),
    await examineMongod(context),
  ];
}

/** What the demo would run and `trial from-path` would pack. This trial's runs do not use it, so a fault is a warning. */
async function examinePath({ localHost }: Context): Promise<Finding[]> {
  const amf = (await shell(localHost, 'look for Open5GS', 'command -v "$1" || :', AMF)).trim();
  if (amf === '') return [];
  const findings = await examineLibcurl('Open5GS on PATH: libcurl', localHost, amf, process.env.LD_LIBRARY_PATH ?? '');
  return findings.map((finding) => (finding.status === 'failure' ? { ...finding, status: 'warning' } : finding));
}

/** Looks at Open5GS as it runs on the main unit. */
export default ({ context }: Examination): Promise<Finding[]> =>
  context.trial.has(ARCHIVE) ? examineTrial(context) : examinePath(context);
