import type { Examination, Finding } from '@cellrig/core';
import { Checkup } from '@cellrig/osmocom';
import { driver } from './driver.js';
import { SYSMO } from './sysmo-bts.js';

export default async function examine(lab: Examination): Promise<Finding[]> {
  const checkups = lab.entries(driver).map((conf) => new Checkup(lab.context, conf));
  await Promise.all(checkups.map((checkup) => checkup.programsOf(SYSMO)));
  return checkups.flatMap(({ findings }) => findings);
}
