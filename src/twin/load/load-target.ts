/** From what the user names on the command line to a checked definition. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, join } from 'node:path';
import { z } from 'zod';
import { LANGUAGES, languageFor } from '../../controllers/languages.js';
import { InputError } from '../../text/input-error.js';
import { suggest } from '../../text/nearest.js';
import { readTextFile } from '../../text/read-text.js';
import {
  changeParameters,
  type Definition,
  declaredParameters,
  refuseLaterVersion,
  resolveScenario,
  resolveTwin,
} from '../definition.js';
import { checkExpectations } from '../expectations.js';
import { located, refuseAt, type SourceDocument, validate, withFormulasEvaluated } from '../schema/document.js';
import { scenarioSchema, type TraceSettings } from '../schema/scenario.js';
import { Simulation } from '../simulation.js';
import { bundledFiles, bundledTwins } from './bundled.js';
import { parseYaml } from './yaml-document.js';

export interface LoadOptions {
  /** Makes the target a bare program, or with `program` says what that one is written in. */
  dialect?: string;
  /** A program file to run on the twin's plant in place of its own. */
  program?: string;
  set?: Readonly<Record<string, number>>;
  seed?: number;
}

export interface Target {
  definition: Definition;
  /** The scenario's recording, if it names one, with its path resolved. */
  trace: TraceSettings | undefined;
}

const BARE_PROGRAM_DURATION = '10s';

function beside(document: SourceDocument, file: string): string {
  const path = file.replaceAll('\\', '/');
  return isAbsolute(path) ? path : join(dirname(document.file ?? '.'), path);
}

function urlOrBeside(document: SourceDocument, source: string): string {
  return /^[a-z][a-z0-9+]+:\/\//i.test(source) ? source : beside(document, source);
}

/** A file, a folder with a twin.yaml in it, or a bundled name. */
function findFile(name: string, path: string): string {
  const isFolder = existsSync(path) && statSync(path).isDirectory();
  if (existsSync(path) && !isFolder) return path;
  if (isFolder && existsSync(join(path, 'twin.yaml'))) return join(path, 'twin.yaml');
  const bundled = bundledFiles();
  const file = bundled.get(name);
  if (file) return file;
  if (isFolder) throw new InputError(`the folder ${path} has no twin.yaml`);
  if (extname(name)) throw new InputError(`there is no file ${path}`);
  throw new InputError(
    `there is no file or bundled twin ${name}${suggest(name, bundled.keys())}. The bundled twins are: ${bundledTwins().join(', ')}`,
  );
}

function readDocument(file: string): SourceDocument {
  const text = readTextFile(file);
  const isYaml = /\.(ya?ml|json)$/i.test(file) || /^(twin|program)\s*:/m.test(text);
  const document = isYaml ? parseYaml(text, file) : undefined;
  if (typeof document?.data === 'object' && document.data !== null && !Array.isArray(document.data)) {
    refuseLaterVersion(document);
    return document;
  }
  const dialects = LANGUAGES.map(({ dialect }) => dialect).join('|');
  const hint = isYaml ? 'it has no keys' : `for a controller program, add --dialect ${dialects}`;
  throw new InputError(`this is not a twin or a scenario: ${hint}`, { file, line: 1 });
}

/** A controller's file names have no letter case, so its programs spell them freely. */
function inAnyCase(path: string): string | undefined {
  if (existsSync(path)) return path;
  const [folder, wanted] = [dirname(path), basename(path).toLowerCase()];
  try {
    const found = readdirSync(folder)
      .sort()
      .find((name) => name.toLowerCase() === wanted);
    return found && join(folder, found);
  } catch {
    // A folder that cannot be listed is reported as the missing file.
    return undefined;
  }
}

function readProgram(dialect: string, file: string): Definition['program'] {
  const language = languageFor(dialect);
  const text = readTextFile(file, { what: 'program' });
  if (text.trim() === '') throw new InputError('the program is empty', { file });
  const files: Record<string, string> = {};
  const readFile = (name: string): string | undefined => {
    const path = inAnyCase(beside({ file, data: null }, name));
    if (!path) return undefined;
    files[name] = readTextFile(path);
    return files[name];
  };
  language.compile({ file, text, readFile });
  return { dialect: language.dialect, file, text, files };
}

/** A program by itself, on ideal axes with no plant. */
export function bareDefinition(program: Definition['program']): Definition {
  const { dialect, file } = program;
  const plain = basename(file, extname(file))
    .replace(/[^A-Za-z0-9_-]+/g, '-')
    .replace(/^[-_]+|-+$/g, '')
    .slice(0, 64);
  const data = {
    name: plain || 'program',
    duration: BARE_PROGRAM_DURATION,
    program: { dialect, file: basename(file) },
  };
  return { twin: { file, data }, scenario: null, program, parameters: {}, seed: 1 };
}

function startingParameters(
  twin: SourceDocument,
  scenario: SourceDocument | null,
  options: LoadOptions,
): Record<string, number> {
  let values: Record<string, number> = {};
  for (const [name, parameter] of Object.entries(declaredParameters(twin))) {
    values = located(twin, ['parameters', name], () => changeParameters(twin, values, { [name]: parameter.default }));
  }
  if (scenario) {
    const { set } = validate(z.looseObject({ set: scenarioSchema.shape.set }), withFormulasEvaluated(scenario, values));
    for (const [name, value] of Object.entries(set)) {
      values = located(scenario, ['set', name], () => changeParameters(twin, values, { [name]: value }));
    }
  }
  return changeParameters(twin, values, options.set ?? {});
}

function readDocuments(target: string): { twin: SourceDocument; scenario: SourceDocument | null } {
  const document = readDocument(findFile(target, target));
  if (!Object.hasOwn(document.data as object, 'twin')) return { twin: document, scenario: null };
  const { twin: name } = validate(z.looseObject({ twin: scenarioSchema.shape.twin }), document);
  const twin = readDocument(located(document, ['twin'], () => findFile(name, beside(document, name))));
  if (Object.hasOwn(twin.data as object, 'twin')) refuseAt(document, ['twin'], `${name} is a scenario, not a twin`);
  return { twin, scenario: document };
}

function loadLine(target: string, options: LoadOptions): Target {
  const documents = readDocuments(target);
  const parameters = startingParameters(documents.twin, documents.scenario, options);
  const twin = resolveTwin(documents.twin, parameters);
  const scenario = documents.scenario && resolveScenario(documents.scenario, parameters);
  const owner = scenario?.program && documents.scenario ? documents.scenario : documents.twin;
  const settings = scenario?.program ?? twin.program;
  located(owner, ['program', 'dialect'], () => languageFor(settings.dialect));
  const file = options.program ?? beside(owner, settings.file);
  if (!options.program && !existsSync(file)) refuseAt(owner, ['program', 'file'], `there is no file ${file}`);
  const program = readProgram(options.dialect ?? settings.dialect, file);
  const trace =
    scenario?.trace && documents.scenario
      ? { ...scenario.trace, file: urlOrBeside(documents.scenario, scenario.trace.file) }
      : undefined;
  return {
    definition: { ...documents, program, parameters, seed: options.seed ?? scenario?.seed ?? twin.seed },
    trace,
  };
}

function loadBareProgram(file: string, dialect: string, options: LoadOptions): Target {
  if (/\.ya?ml$/i.test(file) || (!existsSync(file) && bundledFiles().has(file))) {
    throw new InputError('--dialect is for a bare program, or goes with --program; a twin names its own');
  }
  const definition = bareDefinition(readProgram(dialect, file));
  changeParameters(definition.twin, {}, options.set ?? {});
  return { definition: { ...definition, seed: options.seed ?? definition.seed }, trace: undefined };
}

/** Reads a twin file, a scenario file, a bundled name or a bare program. Throws an `InputError` at any fault in it. */
export function loadTarget(target: string, options: LoadOptions = {}): Target {
  const loaded =
    options.dialect && !options.program ? loadBareProgram(target, options.dialect, options) : loadLine(target, options);
  // Building a simulation checks the wiring and every event.
  checkExpectations(new Simulation(loaded.definition));
  return loaded;
}
