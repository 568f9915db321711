/** The published JSON Schemas, which editors use to check and complete twin and scenario files. */
import { z } from 'zod';
import { scenarioSchema } from './scenario.js';
import { twinSchema } from './twin.js';

type Node = Record<string, unknown>;

const FORMULA = {
  type: 'string',
  pattern: '\\$[A-Za-z]',
  description: 'A formula of parameters, such as $length + 0.2.',
};

/** Adds the short forms that the loader expands before it validates. */
function widen(node: unknown, formulas: boolean): unknown {
  if (Array.isArray(node)) return node.map((each) => widen(each, formulas));
  if (typeof node !== 'object' || node === null) return node;
  const entries = Object.entries(node).map(([key, value]) => [
    key,
    widen(value, formulas && !['parameters', 'seed'].includes(key)),
  ]);
  const { description, default: fallback, ...rest } = Object.fromEntries(entries) as Node;
  const either = (...anyOf: unknown[]): Node => ({ description, default: fallback, anyOf: [rest, ...anyOf] });
  const properties = (rest.properties ?? {}) as Node;
  if (formulas && (rest.type === 'number' || rest.type === 'integer') && !('const' in rest) && !('enum' in rest))
    return either(FORMULA);
  if (typeof properties.default === 'object' && 'min' in properties) return either({ type: 'number' });
  if (properties.dialect) properties.dialect = { ...(properties.dialect as Node), type: ['string', 'integer'] };
  return Object.fromEntries(entries);
}

function publish(schema: z.ZodType): Node {
  return widen(z.toJSONSchema(schema, { io: 'input', target: 'draft-7' }), true) as Node;
}

export function jsonSchemas(): { twin: Node; scenario: Node } {
  const scenario = publish(scenarioSchema);
  const expect = (scenario.properties as Record<string, Node>).expect;
  expect.additionalProperties = { anyOf: [expect.additionalProperties, { type: 'number' }, FORMULA] };
  return { twin: publish(twinSchema), scenario };
}
