/** What a position port's channel holds. */
import { InputError } from '../../text/input-error.js';
import { splitUnit } from '../names.js';
import { type Channel, quote } from '../recording.js';

export type Kind = 'position' | 'velocity' | 'quadrature' | 'step-dir';

const KINDS: [RegExp, Kind][] = [
  [/^(position|pos|counts?|units?)$/, 'position'],
  [/^(velocity|vel|speed|rate)\b|^rpm$/, 'velocity'],
  [/^(quadrature|quad|a\W?b|x4)$/, 'quadrature'],
  [/^(step|pulse)[\W_]?(and\W)?(dir|direction)$/, 'step-dir'],
];
const PER_TIME: [RegExp, number][] = [
  [/(\/|\bper\W)\s*ns$/, 1],
  [/(\/|\bper\W)\s*[uµμ]s$/, 1e3],
  [/(\/|\bper\W)\s*(ms|msec)$/, 1e6],
  [/(\/|\bper\W)\s*(s|sec|second)$|^(hz|rps|ips|cps|pps)$/, 1e9],
  [/(\/|\bper\W)\s*(min|minute)$|^(rpm|fpm|ipm|mpm|min-1|min⁻¹)$/, 60e9],
  [/(\/|\bper\W)\s*(h|hr|hour)$/, 3600e9],
  [/(\/|\bper\W)\s*(d|day)$/, 86_400e9],
];

export const isPair = (kind: Kind): boolean => kind === 'quadrature' || kind === 'step-dir';

export function kindNamed(text: string): Kind | undefined {
  return KINDS.find(([pattern]) => pattern.test(text.trim().toLowerCase()))?.[1];
}

export function unitOf(channel: Channel): string | undefined {
  return channel.unit || splitUnit(channel.name).unit || undefined;
}

/** The time that a velocity's unit is per: a minute for `m/min` or `rpm`. */
export function perNanoseconds(unit: string | undefined): number | undefined {
  return PER_TIME.find(([pattern]) => pattern.test(unit?.trim().toLowerCase() ?? ''))?.[1];
}

export function parseKind(port: string, text: string): { kind: Kind; perNanoseconds: number | undefined } {
  const kind = kindNamed(text);
  const per = perNanoseconds(text);
  if (kind && (kind !== 'velocity' || per || /^\s*[a-z]+\s*$/i.test(text))) return { kind, perNanoseconds: per };
  throw new InputError(
    `--as ${port} takes position, velocity (or velocity/ms, /s, /min, /h), quadrature or step-dir, not ${quote(text)}`,
  );
}
