/** A twin or scenario as the user wrote it, and how it is checked against its schema. */
import { z } from 'zod';
import { InputError, type Notice, type Place, refuse } from '../../text/input-error.js';
import { suggest } from '../../text/nearest.js';
import { evaluateFormula, isFormula } from './formula.js';

export type Path = readonly PropertyKey[];

/** Plain data, so that a journal or a worker can hold it and still name the line of a fault. */
export interface SourceDocument {
  file?: string;
  data: unknown;
  /** The line of each key and list item, by its path joined with dots. */
  lines?: Record<string, number>;
}

export function placeOf({ file, lines = {} }: SourceDocument, path: Path): Place {
  for (let depth = path.length; depth >= 0; depth--) {
    const key = path.slice(0, depth).join('.');
    if (Object.hasOwn(lines, key)) return { file, line: lines[key] };
  }
  return { file };
}

function faultAt(document: SourceDocument, path: Path, reason: string): Notice {
  const name = path
    .map((step) => (typeof step === 'number' ? `[${step + 1}]` : `.${String(step)}`))
    .join('')
    .replace(/^\./, '');
  return { ...placeOf(document, path), message: name ? `${name}: ${reason}` : reason };
}

export function refuseAt(document: SourceDocument, path: Path, reason: string): never {
  const { message, ...place } = faultAt(document, path, reason);
  throw new InputError(message, place);
}

/** Runs `check`, and gives a fault that has no place yet the place of `path`. */
export function located<Result>(document: SourceDocument, path: Path, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (error instanceof InputError && error.file === undefined) refuseAt(document, path, error.reason);
    throw error;
  }
}

/** Products and quotients of a few such numbers stay finite and above 0. */
const MOST_POWER_OF_TEN = 30;

function withinScale(value: number): number {
  if (value === 0 || Math.abs(Math.log10(Math.abs(value))) <= MOST_POWER_OF_TEN) return value;
  throw new InputError(`${value} is past the limit of 1e-${MOST_POWER_OF_TEN} to 1e${MOST_POWER_OF_TEN} in size`);
}

/** Where a dollar sign is just a character. */
const TEXT_KEYS = new Set<PropertyKey>(['name', 'description', 'send', 'file', 'twin', 'unit']);
const TEXT_BRANCHES = new Set(['parameters', 'trace.map']);

export function withFormulasEvaluated(
  document: SourceDocument,
  parameters: Readonly<Record<string, number>>,
): SourceDocument {
  const visit = (value: unknown, path: Path): unknown => {
    // An axis or a master may have one of those keys as its name.
    if (typeof value === 'string' ? TEXT_KEYS.has(path.at(-1) ?? '') : TEXT_BRANCHES.has(path.join('.'))) return value;
    if (typeof value === 'number') return located(document, path, () => withinScale(value));
    if (typeof value === 'string')
      return isFormula(value) ? located(document, path, () => withinScale(evaluateFormula(value, parameters))) : value;
    if (Array.isArray(value)) return value.map((item, index) => visit(item, [...path, index]));
    if (typeof value !== 'object' || value === null) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, visit(item, [...path, key])]));
  };
  return { ...document, data: visit(document.data, []) };
}

const KINDS: Record<string, string> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'a set of keys',
  record: 'a set of keys',
};

function wording(issue: z.core.$ZodRawIssue): string | undefined {
  const found = JSON.stringify(issue.input)?.slice(0, 60);
  switch (issue.code) {
    case 'invalid_type':
      if (issue.input === undefined) return 'is missing';
      return `needs ${KINDS[issue.expected] ?? issue.expected}, ${issue.input === null ? 'and is empty' : `not ${found}`}`;
    case 'too_small':
      return issue.origin === 'number'
        ? `must be ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}, not ${found}`
        : undefined;
    case 'too_big':
      return issue.origin === 'number'
        ? `must be ${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}, not ${found}`
        : undefined;
    case 'invalid_key':
      return issue.issues[0].message;
    case 'invalid_union':
      return issue.inst instanceof z.ZodDiscriminatedUnion
        ? `must be one of ${[...issue.inst._zod.propValues[issue.inst.def.discriminator]].join(', ')}`
        : `cannot be ${found}`;
    case 'unrecognized_keys': {
      const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
      return `is not a known key${suggest(issue.keys[0], known)}`;
    }
    default:
      return undefined;
  }
}

/** Zod leaves this key out of a record without a word, so an axis, a setting or an expectation would vanish. */
function refuseProtoKey(document: SourceDocument): void {
  const places = new Map<unknown, Path>([[document.data, []]]);
  for (const [value, path] of places) {
    if (typeof value !== 'object' || value === null) continue;
    if (Object.hasOwn(value, '__proto__')) refuseAt(document, [...path, '__proto__'], 'cannot be a name');
    for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value))
      if (typeof item === 'object' && !places.has(item)) places.set(item, [...path, key]);
  }
}

export function validate<Schema extends z.ZodType>(schema: Schema, document: SourceDocument): z.output<Schema> {
  refuseProtoKey(document);
  const result = schema.safeParse(document.data, { error: wording });
  if (result.success) return result.data;
  const faults = result.error.issues.map((issue) =>
    faultAt(document, issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path, issue.message),
  );
  refuse(faults.sort((a, b) => (a.line ?? 0) - (b.line ?? 0)));
  throw result.error;
}
