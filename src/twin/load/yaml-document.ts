import {
  Composer,
  type CST,
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  Parser,
} from 'yaml';
import { InputError } from '../../text/input-error.js';
import type { SourceDocument } from '../schema/document.js';

export const MOST_DEPTH = 16;
/** Words, marks and line ends. Each costs the parser hundreds of bytes, so the file's size is no bound on its memory. */
export const MOST_TOKENS = 200_000;
export const MOST_ITEMS = 10_000;
export const MOST_PATH_CHARACTERS = 256;
export const MOST_ALIASES = 1000;
/** What all aliases stand for, written out. */
export const MOST_ALIASED_CHARACTERS = 100_000;

const TOO_DEEP = `keys are nested more than ${MOST_DEPTH} deep`;

type Refuse = (reason: string, offset: number) => never;

/** Feeds the parser a token at a time, so that it is stopped before a tree that is too large has been built. */
function* readTree(text: string, lineCounter: LineCounter, refuse: Refuse): Generator<CST.Token> {
  const parser = new Parser(lineCounter.addNewLine);
  lineCounter.addNewLine(0);
  let count = 0;
  for (const token of new Lexer().lex(text)) {
    // The lexer announces plain text with a control character of its own.
    if (token !== '\x1f' && token[0] !== ' ' && ++count > MOST_TOKENS)
      refuse(`the file is past the limit of ${MOST_TOKENS} words, marks and line ends`, parser.offset);
    if (parser.stack.length > 2 * MOST_DEPTH) refuse(TOO_DEEP, parser.offset);
    yield* parser.next(token);
  }
  yield* parser.end();
}

function compose(text: string, lineCounter: LineCounter, refuse: Refuse): Document.Parsed {
  // The library's own test for repeated keys compares each with every other.
  const composer = new Composer({ merge: true, stringKeys: true, uniqueKeys: false });
  const { stackTraceLimit } = Error;
  // It makes an error for every fault in the file, and their stacks would take more memory than all else.
  Error.stackTraceLimit = 0;
  try {
    const [document, second] = composer.compose(readTree(text, lineCounter, refuse), true, text.length);
    const [fault] = [...document.errors, ...document.warnings];
    if (fault) refuse(`not valid YAML: ${fault.message}`, fault.pos[0]);
    if (second) refuse('not valid YAML: it holds more than one document', second.range[0]);
    return document;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** Where each key and list item starts. It holds the document, with its aliases written out, to the limits. */
function survey({ contents }: Document.Parsed, refuse: Refuse): Map<string, number> {
  const offsets = new Map<string, number>();
  const anchors = new Map<string, unknown>();
  /** An anchor's name can be used again, so an alias is resolved where it stands. */
  const targets = new Map<unknown, unknown>();
  const aliased = { uses: 0, characters: 0 };
  const offsetOf = (node: unknown, otherwise: number): number => (isNode(node) && node.range?.[0]) || otherwise;

  /** Within what an alias stands for, `alias` is where that stands. */
  const visit = (node: unknown, path: string[], offset: number, alias?: number): void => {
    const [at, name] = [alias ?? offset, path.join('.')];
    if (path.length > MOST_DEPTH) refuse(TOO_DEEP, at);
    if (name.length > MOST_PATH_CHARACTERS)
      refuse(`a key, with those above it, has more than ${MOST_PATH_CHARACTERS} characters`, at);
    if (alias === undefined) {
      offsets.set(name, offset);
      if (isNode(node) && node.anchor) anchors.set(node.anchor, node);
    } else aliased.characters += 1 + (path.at(-1) ?? '').length + (isScalar(node) ? String(node.value).length : 0);
    if (aliased.characters > MOST_ALIASED_CHARACTERS)
      refuse(`the aliases stand for more than the limit of ${MOST_ALIASED_CHARACTERS} characters`, at);
    if ((isMap(node) || isSeq(node)) && node.items.length > MOST_ITEMS)
      refuse(`${name || 'the file'} has more than the limit of ${MOST_ITEMS} items`, at);

    if (isAlias(node)) {
      if (alias === undefined) {
        if (++aliased.uses > MOST_ALIASES) refuse(`the file has more than the limit of ${MOST_ALIASES} aliases`, at);
        if (!anchors.has(node.source)) refuse(`not valid YAML: no anchor &${node.source} comes before this alias`, at);
        targets.set(node, anchors.get(node.source));
      }
      visit(targets.get(node), path, offset, at);
    } else if (isMap(node)) {
      const keys = new Set<unknown>();
      for (const { key, value } of node.items) {
        if (!isScalar(key)) continue;
        const keyOffset = offsetOf(key, offset);
        if (keys.has(key.value))
          refuse(`not valid YAML: keys must be unique, and ${String(key.value)} is repeated`, keyOffset);
        keys.add(key.value);
        if (key.anchor && alias === undefined) anchors.set(key.anchor, key);
        visit(value, [...path, String(key.value)], keyOffset, alias);
      }
    } else if (isSeq(node)) {
      for (const [index, item] of node.items.entries())
        visit(item, [...path, String(index)], offsetOf(item, offset), alias);
    } else if (isScalar(node) && typeof node.value === 'number' && !Number.isFinite(node.value))
      refuse(`${name}: needs a finite number, not ${node.source?.slice(0, 60)}`, at);
  };
  visit(contents, [], offsetOf(contents, 0));
  return offsets;
}

/** Reads YAML, or JSON, and notes the line of every key. */
export function parseYaml(text: string, file: string): SourceDocument {
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const refuse: Refuse = (reason, offset) => {
    throw new InputError(reason, { file, line: lineAt(offset) });
  };
  const document = compose(text, lineCounter, refuse);
  const lines = Object.fromEntries([...survey(document, refuse)].map(([path, offset]) => [path, lineAt(offset)]));
  try {
    // Through JSON, so that what is checked is what a journal will hold.
    return { file, data: JSON.parse(JSON.stringify(document.toJS({ maxAliasCount: -1 }) ?? null)), lines };
  } catch (error) {
    throw new InputError(`not valid YAML: ${(error as Error).message.split('\n')[0]}`, { file });
  }
}
