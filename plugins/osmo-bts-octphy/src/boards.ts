import type { OctphyConf } from './driver.js';

/** One Octasic board, which is one PHY link of osmo-bts. */
export interface Board {
  readonly hwAddr: string;
  /** One, in a valid entry. */
  readonly netDevices: string[];
  /** The numbers of its TRX, in the order of its PHY instances. */
  readonly transceivers: number[];
}

/** The boards of the first `count` TRX. A TRX without a `hw_addr` shares the board of the one before. */
export function boardsOf({ trx_list: list }: OctphyConf, count: number): Board[] {
  const boards = new Map<string, Board>();
  let hwAddr = '';
  for (let index = 0; index < count; index++) {
    hwAddr = list[index]?.hw_addr?.toLowerCase() ?? hwAddr;
    const board = boards.get(hwAddr) ?? { hwAddr, netDevices: [], transceivers: [] };
    boards.set(hwAddr, board);
    board.transceivers.push(index);
    const device = list[index]?.net_device;
    if (device !== undefined && !board.netDevices.includes(device)) board.netDevices.push(device);
  }
  return [...boards.values()];
}
