import { messageOf, type Context, type Examination, type Finding } from '@cellrig/core';
import { driver, type StationConf } from './driver.js';

/** For `cellrig doctor`. It changes nothing, since another run may be using the station. */
export default function examine(lab: Examination): Promise<Finding[]> {
  return Promise.all(lab.entries(driver).map((conf) => examineProgram(lab.context, conf)));
}

async function examineProgram(context: Context, conf: StationConf): Promise<Finding> {
  const subject = `bts ${conf.label ?? conf.type}: program`;
  try {
    const program = await context.run({ name: conf.type, argv: [...conf.station_command, '--version'] });
    return { subject, status: 'ok', detail: program.getStdout().trim() };
  } catch (error) {
    return { subject, status: 'failure', detail: messageOf(error), remedy: 'Install it, or correct station_command' };
  }
}
