/** The Registration Reject that a line of the AMF's log tells of. Only the null scheme's SUCI shows an IMSI. */
export function rejectionIn(line: string): { readonly imsi: string; readonly cause: number } | undefined {
  const [, mcc, mnc = '', msin = '', cause] =
    /\[suci-0-(\d+)-(\d+)-\w+-0-\d+-(\d+)\] Registration reject \[(\d+)\]/.exec(line) ?? [];
  return mcc === undefined ? undefined : { imsi: mcc + mnc + msin, cause: Number(cause) };
}
