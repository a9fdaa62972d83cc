// The real tshark on a capture of Open5GS 2.7.7 and UERANSIM 3.3.0: a wrong TAC, an unknown IMSI, and then a session.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { beforeAll, expect, it } from '@jest/globals';
import ladder from './index.js';
import { pfcp } from './pfcp.js';

const packetOf = (values) => ({
  protocols: values['frame.protocols'].split(':'),
  source: values['ip.src'],
  target: values['ip.dst'],
  info: values['_ws.col.Info'],
  field: (name) => values[name] ?? '',
});
const drawn = ({ from, to, name, refusal }) => `${refusal ? '! ' : ''}${from} > ${to}: ${name}`;

let rungs;
beforeAll(() => {
  const all = (key) => ladder.protocols.flatMap((protocol) => protocol[key] ?? []);
  const each = (flag, values) => values.flatMap((value) => [flag, value]);
  const fields = ['frame.protocols', 'ip.src', 'ip.dst', '_ws.col.Info', ...all('fields')];
  const args = ['-n', '-r', fileURLToPath(new URL('fixtures/refused-then-session.pcap', import.meta.url))];
  args.push(...each('-d', all('decodeAs')), ...each('-o', all('preferences')), '-T', 'fields', ...each('-e', fields));
  args.push(
    '-Y',
    all('filter')
      .map((filter) => `(${filter})`)
      .join('||'),
  );
  const rows = execFileSync('tshark', args, { encoding: 'utf8', stdio: 'pipe' }).split('\n').filter(Boolean);
  const readers = ladder.protocols.map((protocol) => protocol.reader({ programs: [] }));
  rungs = rows
    .map((row) => packetOf(Object.fromEntries(row.split('\t').map((value, index) => [fields[index], value]))))
    .flatMap((packet) => readers.flatMap((read) => read(packet) ?? []));
});

it('marks each refusal with its cause, and nothing else', () => {
  expect(rungs.filter(({ refusal }) => refusal).map(drawn)).toEqual([
    '! AMF > gNB: NGSetupFailure (unknown PLMN or tracking area)',
    '! UDR > UDM: 404 Not Found',
    '! UDM > AUSF: 404 Not Found',
    '! AUSF > AMF: 404 Not Found',
    '! AMF > gNB: Registration reject (5GS services not allowed)',
  ]);
});

it('shows NAS behind its security header, the service calls and PFCP, each between the right parties', () => {
  expect(rungs.map(drawn)).toEqual(
    expect.arrayContaining([
      'gNB > AMF: InitialUEMessage, Registration request',
      'AMF > AUSF: POST nausf-auth ue-authentications',
      'UDM > UDR: GET nudr-dr authentication-subscription',
      'AMF > UDM: GET nudm-sdm am-data',
      'gNB > AMF: PDU session establishment request',
      'SMF > UPF: PFCP Session Establishment Request',
      'UPF > SMF: PFCP Session Establishment Response',
      'SMF > AMF: POST namf-comm n1-n2-messages',
    ]),
  );
});

it('leaves out heartbeats and the NRF’s bookkeeping, and has a place for every party', () => {
  expect(rungs.map(drawn).filter((rung) => /Heartbeat|nnrf-nfm|NRF/.test(rung))).toEqual([]);
  expect(rungs.flatMap(({ from, to }) => [from, to]).filter((party) => !(party in ladder.parties))).toEqual([]);
});

it('marks a PFCP refusal, and names the parties of an EPC as what they may be', () => {
  const read = pfcp.reader({ programs: ['open5gs-sgwcd_10.0.0.1'] });
  const packet = (source, target, info, cause) =>
    packetOf({
      'frame.protocols': 'ip:udp:pfcp',
      'ip.src': source,
      'ip.dst': target,
      '_ws.col.Info': info,
      'pfcp.cause': cause,
    });
  read(packet('a', 'b', 'PFCP Session Establishment Request'));
  expect(drawn(read(packet('b', 'a', 'PFCP Session Establishment Response', '72')))).toBe(
    '! SGW-U/UPF > SGW-C/SMF: PFCP Session Establishment Response (no established PFCP association)',
  );
});
