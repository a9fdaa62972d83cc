// The part of oFono's D-Bus API that the driver uses. Each interface has a page under doc/ in oFono's source.

/** Who a property belongs to. Optional ones are absent until oFono knows them. */
export interface Properties {
  Modem: {
    Powered: boolean;
    Online: boolean;
    Lockdown: boolean;
    Interfaces: string[];
    Manufacturer?: string;
    Model?: string;
    Revision?: string;
    Serial?: string;
    SystemPath?: string;
  };
  SimManager: { Present: boolean; SubscriberIdentity?: string; PinRequired?: string };
  NetworkRegistration: {
    Status: 'unregistered' | 'registered' | 'searching' | 'denied' | 'unknown' | 'roaming';
    Mode: 'auto' | 'auto-only' | 'manual';
    MobileCountryCode?: string;
    MobileNetworkCode?: string;
    Technology?: string;
  };
  NetworkOperator: {
    Status: 'unknown' | 'available' | 'current' | 'forbidden';
    MobileCountryCode?: string;
    MobileNetworkCode?: string;
  };
  MessageManager: object;
  Message: { State: 'pending' | 'sent' | 'failed' | 'cancelled' };
  SupplementaryServices: { State: 'idle' | 'active' | 'user-response' };
  VoiceCallManager: { EmergencyNumbers: string[] };
  VoiceCall: {
    State: 'active' | 'held' | 'dialing' | 'alerting' | 'incoming' | 'waiting' | 'disconnected';
    LineIdentification: string;
  };
  ConnectionManager: { Attached: boolean; Powered: boolean; RoamingAllowed: boolean };
  ConnectionContext: {
    Active: boolean;
    AccessPointName: string;
    Username: string;
    Password: string;
    Protocol: string;
    Settings?: Ipv4Settings;
    'IPv6.Settings'?: Ipv6Settings;
  };
}

export interface Ipv4Settings {
  Interface?: string;
  Method?: 'static' | 'dhcp';
  Address?: string;
  Netmask?: string;
  Gateway?: string;
}

export interface Ipv6Settings {
  Interface?: string;
  Address?: string;
  PrefixLength?: number;
  Gateway?: string;
}

/** An interface's name, without `org.ofono.`. */
export type Interface = keyof Properties;

/** What `GetModems`, `GetCalls`, `Scan` and their like return. */
export type Listing<I extends Interface> = [path: string, properties: Properties[I]][];

/** For each interface of objects below a modem, the interface of the modem that it comes and goes with. */
export const MANAGERS: Partial<Record<Interface, Interface>> = {
  NetworkOperator: 'NetworkRegistration',
  Message: 'MessageManager',
  VoiceCall: 'VoiceCallManager',
  ConnectionContext: 'ConnectionManager',
};
