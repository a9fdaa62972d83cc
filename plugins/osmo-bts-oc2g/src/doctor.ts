import type { Examination, Finding } from '@cellrig/core';
import { Checkup } from '@cellrig/osmocom';
import { driver } from './driver.js';
import { OC2G } from './oc2g-bts.js';

export default async function examine(lab: Examination): Promise<Finding[]> {
  const checkups = lab.entries(driver).map((conf) => new Checkup(lab.context, conf));
  await Promise.all(checkups.map((checkup) => checkup.programsOf(OC2G)));
  return checkups.flatMap(({ findings }) => findings);
}
