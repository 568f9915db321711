import { isMap, isScalar, isSeq, LineCounter, parseDocument } from 'yaml';
import { InputError } from '../../text/input-error.js';
import type { SourceDocument } from '../schema/document.js';

const MOST_DEPTH = 16;

/** Reads YAML, or JSON, and notes the line of every key. */
export function parseYaml(text: string, file: string): SourceDocument {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, stringKeys: true });
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line;
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const reason = fault.code === 'MULTIPLE_DOCS' ? 'it holds more than one document' : fault.message;
    throw new InputError(`not valid YAML: ${reason}`, { file, line: lineAt(fault.pos[0]) });
  }

  const lines: Record<string, number> = { '': 1 };
  const visit = (node: unknown, path: string[], offset: number): void => {
    if (path.length > MOST_DEPTH)
      throw new InputError(`keys are nested more than ${MOST_DEPTH} deep`, { file, line: lineAt(offset) });
    lines[path.join('.')] = lineAt(offset);
    if (isMap(node)) {
      for (const { key, value } of node.items)
        if (isScalar(key)) visit(value, [...path, String(key.value)], key.range?.[0] ?? offset);
    } else if (isSeq(node)) {
      for (const [index, item] of node.items.entries())
        visit(item, [...path, String(index)], (item as { range?: number[] }).range?.[0] ?? offset);
    }
  };
  visit(document.contents, [], document.contents?.range[0] ?? 0);

  try {
    // Through JSON, so that what is checked is what a journal will hold, and an alias that contains itself is caught.
    return { file, data: JSON.parse(JSON.stringify(document.toJS() ?? null)), lines };
  } catch (error) {
    throw new InputError(`not valid YAML: ${(error as Error).message.split('\n')[0]}`, { file });
  }
}
