export interface Tunnel {
  /** The PDU session's identity. */
  readonly id: number;
  readonly device: string;
  readonly addr: string;
}

const COUNTED = {
  registrations: /^Initial Registration is successful/,
  deregistrations: /^De-registration is successful/,
  rrc_connections: /^RRC connection established/,
  paging_received: /^Responding to received Paging/,
  sessions: /^PDU Session establishment is successful/,
};

/** The state of one run of nr-ue, by its log. */
export class UeLog {
  hearsCell = false;
  /** MCC and MNC, once it has all of a cell's system information. */
  plmn: readonly [number, number] | undefined;
  /** Its 5GMM state: `MM-REGISTERED/NORMAL-SERVICE`. */
  state = 'off';
  registered = false;
  rrcConnected = false;
  /** Why the network has refused the registration. */
  refusal: string | undefined;

  /** Why sessions were refused, oldest first. */
  readonly sessionRefusals: string[] = [];
  /** Why it has no tunnel for a session that it was granted. */
  tunnelFailure: string | undefined;
  /** By session. */
  readonly tunnels = new Map<number, Tunnel>();
  readonly counters = new Map(Object.keys(COUNTED).map((name) => [name, 0]));
  /** How often it was made to register again for a tunnel. */
  retries = 0;
  #distrust: string | undefined;

  /** Returns the tunnel that the line announces, if it does. */
  read(message: string): Tunnel | undefined {
    for (const [name, pattern] of Object.entries(COUNTED))
      if (pattern.test(message)) this.counters.set(name, (this.counters.get(name) ?? 0) + 1);
    this.#readRadio(message);
    this.#readRegistration(message);
    return this.#readSessions(message);
  }

  #readRadio(message: string): void {
    if (message.startsWith('New signal detected')) this.hearsCell = true;
    const [, mcc, mnc] = /^Selected cell plmn\[(\d+)\/(\d+)\]/.exec(message) ?? [];
    if (mcc !== undefined) this.plmn = [Number(mcc), Number(mnc)];
    const connection = /^UE switches to state \[CM-(\w+)\]/.exec(message)?.[1];
    if (connection !== undefined) this.rrcConnected = connection === 'CONNECTED';
  }

  #readRegistration(message: string): void {
    this.state = /^UE switches to state \[(MM-.*)\]/.exec(message)?.[1] ?? this.state;
    if (/^MM-(DEREGISTER|NULL)/.test(this.state)) this.registered = false;
    if (/Registration is successful$/.test(message)) [this.registered, this.refusal] = [true, undefined];
    if (message === 'De-registration is successful') [this.sessionRefusals.length, this.tunnelFailure] = [0, undefined];

    // Most of these the network mends by itself, such as a sequence number that is out of step.
    this.#distrust = /^Sending Authentication Failure with cause \[(.*)\]/.exec(message)?.[1] ?? this.#distrust;
    if (message.startsWith('Authentication Reject received')) {
      const hint =
        this.#distrust === 'MAC_FAILURE' ? " after the UE's MAC_FAILURE: the core has another ki or opc" : '';
      this.refusal = `Authentication Reject${hint}`;
    }
    const rejected = /Registration failed \[(.*)\]$/.exec(message)?.[1];
    if (rejected !== undefined && rejected !== '?') this.refusal ??= `Registration Reject, ${rejected}`;
    if (message.startsWith('Rejecting Security Mode Command')) this.refusal ??= message;
  }

  #readSessions(message: string): Tunnel | undefined {
    const rejected = /^PDU Session Establishment Reject received \[(.*)\]/.exec(message)?.[1];
    if (rejected !== undefined) this.sessionRefusals.push(`PDU Session Establishment Reject, ${rejected}`);
    const bounced = /^SM forwarding failure .* with cause\[(.*)\]/.exec(message)?.[1];
    if (bounced !== undefined) this.sessionRefusals.push(`the AMF sends the request back, ${bounced}`);
    // Open5GS answers so for a DNN or a slice that is not subscribed, and the request stays open.
    const status = /^MM status received with cause \[(.*)\]/.exec(message)?.[1];
    if (status !== undefined) this.sessionRefusals.push(`5GMM Status, ${status}`);
    if (/^PDU (session establishment could not|Session Establishment procedure failure)/.test(message))
      this.sessionRefusals.push(message);
    if (/^(TUN (interface could not|\w+ failure)|Connection could not setup)/.test(message))
      this.tunnelFailure = message;

    this.tunnels.delete(Number(/^Performing local release of PDU session\[(\d+)\]/.exec(message)?.[1]));
    const [, id, device = '', addr = ''] =
      /PDU session\[(\d+)\] is successful, TUN interface\[([\w-]+), ([\d.]+)\] is up/.exec(message) ?? [];
    if (id === undefined) return undefined;
    const tunnel = { id: Number(id), device, addr };
    this.tunnels.set(tunnel.id, tunnel);
    return tunnel;
  }
}
