/** What cellrig's own plugins provide, so that a message can name the one that is missing. */
const PROVIDES: Readonly<Record<string, readonly string[]>> = {
  iperf3: ['config:iperf3cli', 'tenv:iperf3srv'],
  nanobts: ['bts:nanobts', 'bts:ipa-nanobts'],
  ofono: ['modem:ofono'],
  'osmo-bts-oc2g': ['bts:osmo-bts-oc2g'],
  'osmo-bts-octphy': ['bts:osmo-bts-octphy'],
  'osmo-bts-sysmo': ['bts:osmo-bts-sysmo'],
  'osmo-bts-trx': ['bts:osmo-bts-trx'],
  'osmo-bts-virtual': ['bts:osmo-bts-virtual'],
  'osmo-core': ['config:bsc', 'config:msc', 'tenv:hlr', 'tenv:stp', 'tenv:msc', 'tenv:mgw', 'tenv:bsc'],
  'osmo-gprs': ['tenv:sgsn', 'tenv:ggsn'],
  'osmo-nitb': ['config:nitb', 'tenv:nitb'],
  'power-intellinet': ['power_supply:intellinet'],
  'power-sispm': ['power_supply:sispm'],
  python: ['runtime:.py'],
  'smpp-esme': ['tenv:esme'],
  srsenb: ['enb:srsenb'],
  srsepc: ['epc:srsepc'],
  srsue: ['modem:srsue'],
  ssh: ['host:ssh'],
  'state-etcd': ['state_store:etcd'],
  'virtual-modem': ['modem:virtual', 'tenv:msDriver'],
};

/** Sections of `config:` that osmo-gsm-tester has drivers for and cellrig leaves to their vendors. */
export const FOREIGN_SECTIONS: readonly string[] = ['amarisoft', 'amarisoftenb'];

/** The package that provides a driver (`bts`, `nanobts`), a section (`config`, `bsc`) or a factory (`tenv`, `hlr`). */
export function packageFor(group: string, name: string): string | undefined {
  const [plugin] = Object.entries(PROVIDES).find(([, provided]) => provided.includes(`${group}:${name}`)) ?? [];
  return plugin && `@cellrig/${plugin}`;
}

/** ` Install it with: …`; empty when none of cellrig's own plugins provides the thing. */
export function installHint(group: string, name: string): string {
  const found = packageFor(group, name);
  return found ? ` Install it with: npm install ${found}` : '';
}

/** The methods of `tenv` that cellrig's own plugins add. */
export function knownFactories(): string[] {
  return Object.values(PROVIDES).flatMap((provided) => provided.flatMap((id) => /^tenv:(.*)/.exec(id)?.[1] ?? []));
}
