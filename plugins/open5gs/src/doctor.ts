import { messageOf, type Context, type Examination, type Finding } from '@cellrig/core';
import { ARCHIVE, install, type Installation } from './installation.js';
import { faultOf, libcurlOf, REMEDY } from './libcurl.js';
import { hasOwnMongod, MONGOD_REMEDY, mongodOnPath } from './store/mongod.js';

async function examineLibcurl(installation: Installation): Promise<Finding[]> {
  const subject = 'Open5GS: libcurl';
  const libcurl = await libcurlOf(installation);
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

/** Looks at the trial's Open5GS as it runs on the main unit. */
export default async function ({ context }: Examination): Promise<Finding[]> {
  if (!context.trial.has(ARCHIVE)) return [];
  const subject = 'Open5GS: release';
  let installation: Installation;
  try {
    installation = await install(context, undefined, ['smf', 'upf']);
  } catch (error) {
    return [
      { subject, status: 'failure', detail: messageOf(error), remedy: `Pack Open5GS 2.7 or later as ${ARCHIVE}` },
    ];
  }
  const release: Finding = { subject, status: 'ok', detail: installation.release.name };
  return [release, ...(await examineLibcurl(installation)), await examineMongod(context)];
}
