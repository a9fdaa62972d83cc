import { messageOf, type Finding } from '@cellrig/core';

/** What the probe returns or throws is the finding's detail. */
export async function findingOf(
  subject: string,
  remedy: string,
  probe: () => unknown,
  status: Finding['status'] = 'failure',
): Promise<Finding> {
  try {
    const detail = await probe();
    return { subject, status: 'ok', detail: typeof detail === 'string' ? detail : undefined };
  } catch (error) {
    return { subject, status, detail: messageOf(error), remedy };
  }
}
