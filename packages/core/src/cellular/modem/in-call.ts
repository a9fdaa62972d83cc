// What some modems can do in a call. `Modem` requires none of it: ask with `tenv.modemCan` or `tenv.modemWith`.

/** What a modem has heard. Times are in milliseconds. */
export interface HeardAudio {
  /** Whose frames these are: the `voice` of the modem that spoke the last one. */
  readonly voice: number | undefined;
  /** Frames that came intact. */
  readonly received: number;
  /** Frames between the first and the last intact one that did not. */
  readonly lost: number;
  /** Frames that came with wrong bits. */
  readonly damaged: number;
  /** The mean, from mouth to ear. */
  readonly delay: number;
  /** The mean difference in delay between one frame and the next. */
  readonly jitter: number;
  /** The longest time for which a frame was overdue, up to now. */
  readonly longestGap: number;
}

/** The speech of a call since it became active, or since `callListen`. */
export interface CallAudio {
  /** `FR`, `EFR`, `HR` or `AMR`; undefined while the call has no traffic channel. */
  readonly codec: string | undefined;
  /** The mark by which other modems know this one's frames. */
  readonly voice: number;
  readonly sent: number;
  readonly heard: HeardAudio;
}

/** A modem that speaks in its active call, and checks what it hears. */
export interface Speech {
  /** Begins the figures of `callAudio` anew. */
  callListen(callId: string): void;
  callAudio(callId: string): CallAudio;
}

/** Each resolves when the network has confirmed, and rejects with its cause. */
export interface CallHolding {
  callHold(callId: string): Promise<void>;
  callRetrieve(callId: string): Promise<void>;
}

export interface Dtmf {
  /** Sends any of `0123456789*#ABCD`, one after the other. Rejects with the network's cause. */
  callSendDtmf(callId: string, digits: string): Promise<void>;
}
