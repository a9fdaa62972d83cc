import { formatIni, plmnOptions } from '@cellrig/srsran';
import type { SrsEpcConf } from './index.js';

export const USER_DB = 'user_db.csv';

/** srsepc.conf */
export function epcConfig(conf: SrsEpcConf, addr: string): string {
  return formatIni({
    mme: {
      ...plmnOptions(conf),
      tac: `0x${conf.tac.toString(16)}`,
      mme_bind_addr: addr,
      apn: 'internet',
      // The default is a public server, which a lab's UEs have no business asking.
      dns_addr: conf.tun_addr,
    },
    hss: { db_file: USER_DB },
    spgw: { gtpu_bind_addr: addr, sgi_if_addr: conf.tun_addr },
    pcap: { enable: conf.enable_pcap, filename: 'srsepc.pcap' },
    // At debug level the HSS dumps each Ki and OPc, as spaced bytes that no masking of the text would find.
    log: { all_level: conf.log_all_level, hss_hex_limit: 0, filename: 'srsepc.log' },
  });
}
