/** The built-in functions and constants. Angles are in radians. */
import { angleOf, arcTangent, cosine, logarithm, naturalPower, sine } from '../../motion/portable-functions.js';
import { demand } from './errors.js';
import { ProceedType, SlaveMode, StartType, StopType } from './state.js';
import { type Cell, constant, limited, MOST_LONG, MOST_STRING_CHARACTERS, type Type, type Value } from './values.js';

export interface BuiltIn {
  name: string;
  type: Type;
  takes: Type[];
  apply(...values: never[]): Cell;
}

const real = (name: string, apply: (x: number) => number, type: Type = 'double'): BuiltIn => ({
  name,
  type,
  takes: ['double'],
  apply,
});
const text = (name: string, takes: Type[], apply: BuiltIn['apply']): BuiltIn => ({
  name,
  type: 'string',
  takes,
  apply,
});

function count(value: number): number {
  demand(value >= 0 && value <= MOST_STRING_CHARACTERS, 'a length', `0 to ${MOST_STRING_CHARACTERS}`, value);
  return value;
}

const LIST: BuiltIn[] = [
  real('Abs', Math.abs),
  real('Sgn', (x) => Math.sign(x) + 0, 'long'),
  real('Int', (x) => Math.floor(x) + 0, 'long'),
  real('Round', (x) => Math.sign(x) * Math.round(Math.abs(x)) + 0, 'long'),
  real('Sqrt', Math.sqrt),
  real('Sin', sine),
  real('Cos', cosine),
  real('Tan', (x) => sine(x) / cosine(x)),
  real('Atn', arcTangent),
  real('Asin', (x) => angleOf(x, Math.sqrt((1 - x) * (1 + x)))),
  real('Acos', (x) => angleOf(Math.sqrt((1 - x) * (1 + x)), x)),
  real('Exp', naturalPower),
  real('Log', logarithm),
  { name: 'Atan2', type: 'double', takes: ['double', 'double'], apply: angleOf },
  { name: 'Len', type: 'long', takes: ['string'], apply: (s: string) => s.length },
  { name: 'Asc', type: 'long', takes: ['string'], apply: (s: string) => s.charCodeAt(0) || 0 },
  { name: 'Val', type: 'double', takes: ['string'], apply: (s: string) => Number.parseFloat(s) || 0 },
  { name: 'InStr', type: 'long', takes: ['string', 'string'], apply: (s: string, part: string) => s.indexOf(part) + 1 },
  text('Str$', ['double'], String),
  text('Chr$', ['long'], String.fromCharCode),
  text('Hex$', ['long'], (n: number) => (n >>> 0).toString(16).toUpperCase()),
  text('Bin$', ['long'], (n: number) => (n >>> 0).toString(2)),
  text('Space$', ['long'], (n: number) => ' '.repeat(count(n))),
  text('UCase$', ['string'], (s: string) => limited(s.toUpperCase())),
  text('LCase$', ['string'], (s: string) => limited(s.toLowerCase())),
  text('LTrim$', ['string'], (s: string) => s.trimStart()),
  text('RTrim$', ['string'], (s: string) => s.trimEnd()),
  text('Left$', ['string', 'long'], (s: string, n: number) => s.slice(0, count(n))),
  text('Right$', ['string', 'long'], (s: string, n: number) => s.slice(Math.max(0, s.length - count(n)))),
  text('Mid$', ['string', 'long', 'long'], (s: string, from: number, n: number) =>
    s.slice(count(from - 1), from - 1 + count(n)),
  ),
];

export const FUNCTIONS: ReadonlyMap<string, BuiltIn> = new Map(LIST.map((each) => [each.name.toUpperCase(), each]));

const WHOLE: Record<string, number> = {
  ON: 1,
  OFF: 0,
  TRUE: 1,
  FALSE: 0,
  NONE: 0,
  NULL: 0,
  GEAR: SlaveMode.gear,
  CAM: SlaveMode.cam,
  IMMEDIATE: StartType.immediate,
  IMMED: StartType.immediate,
  INPOSITION: StartType.inPosition,
  INPOS: StartType.inPosition,
  SETTLED: StartType.inPosition,
  GENERATORCOMPLETED: StartType.generatorCompleted,
  GCOM: StartType.generatorCompleted,
  SYNC: StartType.sync,
  SUPERIMMEDIATE: StartType.superImmediate,
  SIMM: StartType.superImmediate,
  ONPATH: StopType.onPath,
  ENDMOTION: StopType.endMotion,
  ABORT: StopType.abort,
  CONTINUE: ProceedType.continue,
  NEXTMOTION: ProceedType.nextMotion,
  CLEARMOTION: ProceedType.clearMotion,
  MAXLONG: MOST_LONG,
  MINLONG: -MOST_LONG - 1,
  // Lineshaft's own, for a cam's Interpolation.
  LINEAR: 1,
  QUINTIC: 5,
};

export const CONSTANTS: ReadonlyMap<string, Value> = new Map([
  ...Object.entries(WHOLE).map(([name, value]): [string, Value] => [name, constant('long', value)]),
  ['PI', constant('double', Math.PI)],
  ['MAXDOUBLE', constant('double', Number.MAX_VALUE)],
]);
