import assert from 'node:assert/strict';
import type { CallAudio, HeardAudio, Speech } from '@cellrig/core';
import type { TestEnv } from '@cellrig/runner';
import type { CallLeg, OngoingCall } from './call.js';

/** One direction of a call's speech. */
export interface AudioFigures extends Omit<HeardAudio, 'voice'> {
  readonly codec: string;
  readonly lossPercent: number;
}

export interface CallFigures {
  readonly toCallee: AudioFigures;
  readonly toCaller: AudioFigures;
}

/** Half a second of speech. */
const ENOUGH_FRAMES = 25;
const TIMEOUT = 10;

/** Whether both phones of a call can check its speech. */
export function hasAudio(tenv: TestEnv, { caller, callee }: OngoingCall): boolean {
  return [caller, callee].every(({ modem }) => tenv.modemCan(modem, 'speech'));
}

function speechOf(tenv: TestEnv, { modem }: CallLeg): Speech {
  assert.ok(tenv.modemCan(modem, 'speech'), `${modem.label()} cannot check a call's speech`);
  return modem;
}

const audioOf = (tenv: TestEnv, leg: CallLeg): CallAudio => speechOf(tenv, leg).callAudio(leg.id);

/** Returns a check of one direction, which says what is wrong with it until enough new frames have come. */
function watch(tenv: TestEnv, from: CallLeg, to: CallLeg): () => string | undefined {
  const [sentBefore, before] = [audioOf(tenv, from).sent, audioOf(tenv, to).heard];
  const [speaker, listener] = [from.modem.label(), to.modem.label()];
  return () => {
    const [{ voice, sent, codec }, { heard, voice: own }] = [audioOf(tenv, from), audioOf(tenv, to)];
    const intact = heard.received - (heard.voice === before.voice ? before.received : 0);
    if (intact > 0 && heard.voice !== voice)
      return `${listener} hears ${heard.voice === own ? 'its own echo' : 'another phone'} in place of ${speaker}`;
    if (intact >= ENOUGH_FRAMES) return undefined;
    if (codec === undefined) return `${speaker} has no traffic channel to speak on`;
    const damaged = heard.damaged > before.damaged ? `, and ${heard.damaged - before.damaged} came damaged` : '';
    return `${listener} does not hear ${speaker}: of ${sent - sentBefore} ${codec} frames, ${intact} came intact${damaged}`;
  };
}

/** Where to look, by how many directions are dead. */
function advice(dead: number, codec: string | undefined): string[] {
  const trace = 'Follow the RTP in the captures of the MGWs';
  if (dead === 1) return ['The other direction is heard, so this one is lost on its way', trace];
  if (dead === 0 || codec === undefined) return [];
  return codec === 'AMR' ? [trace] : [trace, 'If Osmux is on: it carries AMR and no other codec'];
}

/** Resolves once each phone has heard half a second more of the other. Fails with the direction that is dead. */
export async function waitForAudio(tenv: TestEnv, { caller, callee }: OngoingCall, timeout = TIMEOUT): Promise<void> {
  const checks = [watch(tenv, caller, callee), watch(tenv, callee, caller)];
  const faults = (): string[] => checks.flatMap((check) => check() ?? []);
  const explain = (): string => {
    const found = faults();
    return [...found, ...advice(found.length, audioOf(tenv, caller).codec)].join('. ');
  };
  await tenv.wait('each phone hears the other', () => faults().length === 0, { timeout, explain });
}

/**
 * Waits for speech both ways, measures it while `during` runs, and waits for it again. The figures become the KPIs
 * `NAME.to_callee.*` and `NAME.to_caller.*`.
 */
export async function measureAudio(
  tenv: TestEnv,
  call: OngoingCall,
  during: () => Promise<unknown>,
  name = 'speech',
): Promise<CallFigures> {
  await waitForAudio(tenv, call);
  for (const leg of [call.caller, call.callee]) speechOf(tenv, leg).callListen(leg.id);
  await during();
  await waitForAudio(tenv, call);

  const figuresOf = (leg: CallLeg): AudioFigures => {
    const { codec = '', heard } = audioOf(tenv, leg);
    return { ...heard, codec, lossPercent: (100 * heard.lost) / (heard.lost + heard.received) };
  };
  const [toCallee, toCaller] = [figuresOf(call.callee), figuresOf(call.caller)];
  tenv.test().setKpis({ ...tenv.test().kpis(), [name]: { to_callee: kpisOf(toCallee), to_caller: kpisOf(toCaller) } });
  return { toCallee, toCaller };
}

function kpisOf(figures: AudioFigures): Record<string, string | number> {
  const rounded = (value: number): number => Number(value.toFixed(2));
  return {
    codec: figures.codec,
    frames: figures.received,
    loss_percent: rounded(figures.lossPercent),
    delay_ms: rounded(figures.delay),
    jitter_ms: rounded(figures.jitter),
    longest_gap_ms: rounded(figures.longestGap),
  };
}
