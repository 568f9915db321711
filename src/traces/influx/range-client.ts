import { InfluxConnection, type InfluxSeries } from '../../publish/influx/connection.js';
import { Trouble } from '../../publish/trouble.js';
import { InputError } from '../../text/input-error.js';
import type { Range } from './range-url.js';

const TIMEOUT_MILLISECONDS = 60_000;

const escaped = (text: string, mark: string): string =>
  mark + text.replaceAll('\\', '\\\\').replaceAll(mark, `\\${mark}`).replaceAll('\n', '\\n') + mark;

export const identifier = (name: string): string => escaped(name, '"');
export const fieldName = (name: string): string => `${identifier(name)}::field`;

/** Asks about one measurement. Every name and value from outside is quoted here. */
export class RangeClient {
  /** The source without its credentials. */
  readonly file: string;
  private readonly connection: InfluxConnection;
  private readonly source: string;

  constructor(address: string, query: string, range: Range) {
    this.connection = new InfluxConnection(address);
    this.file = `${this.connection.label.replace('InfluxDB at ', '')}?${query}`;
    const policy = range.retentionPolicy === undefined ? '' : `${identifier(range.retentionPolicy)}.`;
    this.source = policy + identifier(range.measurement);
  }

  async show(what: 'MEASUREMENTS' | 'FIELD KEYS' | 'TAG KEYS'): Promise<string[][]> {
    const found = await this.ask(`SHOW ${what} ${what === 'MEASUREMENTS' ? 'LIMIT 1000' : `FROM ${this.source}`}`);
    return found.flatMap(({ values = [] }) => values.map((row) => row.map(String)));
  }

  /** A tag that is given several times may have any of its values. */
  select(what: string, { tags, from, to }: Pick<Range, 'tags' | 'from' | 'to'>, tail: string): Promise<InfluxSeries[]> {
    const conditions = [...new Set(tags.map(([key]) => key))].map((key) => {
      const values = tags.filter(([each]) => each === key);
      return `(${values.map(([, value]) => `${identifier(key)}::tag = ${escaped(value, "'")}`).join(' OR ')})`;
    });
    if (from !== undefined) conditions.push(`time >= ${from}`);
    if (to !== undefined) conditions.push(`time <= ${to}`);
    const where = conditions.length > 0 ? `WHERE ${conditions.join(' AND ')}` : '';
    return this.ask(`SELECT ${what} FROM ${this.source} ${where} ${tail}`);
  }

  close(): void {
    this.connection.close();
  }

  private async ask(statement: string, again = true): Promise<InfluxSeries[]> {
    try {
      return await this.connection.query(statement, TIMEOUT_MILLISECONDS);
    } catch (error) {
      if (!(error instanceof Trouble)) throw error;
      // A paced run asks so seldom that the server may just have closed the idle connection.
      if (again && error.code === 'ECONNRESET') return this.ask(statement, false);
      throw new InputError(`cannot read from InfluxDB: ${error.message}`, { file: this.file });
    }
  }
}
