/** Everything that decides a run, apart from what is fed to it from outside. It is plain data and names no path it needs. */
import { z } from 'zod';
import { InputError } from '../text/input-error.js';
import { suggest } from '../text/nearest.js';
import { refuseAt, type SourceDocument, validate, withFormulasEvaluated } from './schema/document.js';
import { type Scenario, scenarioSchema } from './schema/scenario.js';
import { type Parameters, parametersSchema, type RealSettings, type Twin, twinSchema } from './schema/twin.js';

export interface Definition {
  twin: SourceDocument;
  scenario: SourceDocument | null;
  program: {
    dialect: string;
    file: string;
    text: string;
    /** The other files that the program reads, by the names it uses. */
    files: Record<string, string>;
  };
  /** Every parameter's value at the start. */
  parameters: Record<string, number>;
  seed: number;
  /** Settings over the twin's own for comparing real axes: by port, and under `all` for every one. */
  real?: Record<string, RealSettings>;
}

/** Comes before any other check, since a later version's keys would read as mistakes. */
export function refuseLaterVersion(document: SourceDocument): void {
  const version = (document.data as { version?: unknown } | null)?.version;
  if (typeof version === 'number' && version >= 2)
    refuseAt(
      document,
      ['version'],
      `this release reads version 1; version ${version} needs a later release of Lineshaft`,
    );
}

export function declaredParameters(twin: SourceDocument): Parameters {
  return validate(z.looseObject({ parameters: parametersSchema }), twin).parameters;
}

/** The values with the changes made. Throws if a name is unknown or a value is out of its range. */
export function changeParameters(
  twin: SourceDocument,
  values: Readonly<Record<string, number>>,
  changes: Readonly<Record<string, number>>,
): Record<string, number> {
  const declared = declaredParameters(twin);
  for (const [name, value] of Object.entries(changes)) {
    if (!Object.hasOwn(declared, name)) {
      const names = Object.keys(declared);
      throw new InputError(
        `there is no parameter ${name}${names.length > 0 ? `${suggest(name, names)} (of ${names.join(', ')})` : ': this twin has none'}`,
      );
    }
    const { min = Number.NEGATIVE_INFINITY, max = Number.POSITIVE_INFINITY } = declared[name];
    if (!Number.isFinite(value)) throw new InputError(`${name} must be a number, not ${value}`);
    if (value < min) throw new InputError(`${name} must be at least ${min}, not ${value}`);
    if (value > max) throw new InputError(`${name} must be at most ${max}, not ${value}`);
  }
  return { ...values, ...changes };
}

/** The same run with other starting values. */
export function withParameters(definition: Definition, changes: Readonly<Record<string, number>>): Definition {
  return { ...definition, parameters: changeParameters(definition.twin, definition.parameters, changes) };
}

export function resolveTwin(twin: SourceDocument, parameters: Readonly<Record<string, number>>): Twin {
  refuseLaterVersion(twin);
  return validate(twinSchema, withFormulasEvaluated(twin, parameters));
}

export function resolveScenario(scenario: SourceDocument, parameters: Readonly<Record<string, number>>): Scenario {
  refuseLaterVersion(scenario);
  return validate(scenarioSchema, withFormulasEvaluated(scenario, parameters));
}
