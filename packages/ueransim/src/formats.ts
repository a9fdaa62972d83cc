/** The `RadioLink.type` of UERANSIM's radio link simulation. */
export const RADIO_LINK = 'ueransim-rls';

/** What a line of the log says, without its time, layer and level. */
export const messageIn = (line: string): string => line.replace(/^(\[[^\]]*\] ){3}/, '');

/** A slice as the configs want it: the differentiator is a number. */
export const sliceKeys = ({
  sst,
  sd,
}: {
  readonly sst: number;
  readonly sd?: string;
}): { sst: number; sd?: number } => ({
  sst,
  ...(sd !== undefined && { sd: parseInt(sd, 16) }),
});
