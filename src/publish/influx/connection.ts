import http from 'node:http';
import https from 'node:https';
// `writePoints` takes only objects, and neither a signal nor ready-made lines. The pool behind it takes both.
// It is no part of the package's public interface, so package.json holds the package to one minor version.
import { Pool } from 'influx/lib/src/pool.js';
import { InputError } from '../../text/input-error.js';
import { type AccessOptions, badUrl, readServerAddress, type ServerKind } from '../server-address.js';
import { networkTrouble, silence, Trouble } from '../trouble.js';
import { type Answer, explainAnswer, quoteAnswer, TooOld, watchAnswers } from './answer.js';

export interface InfluxAccessOptions extends AccessOptions {
  /** The default is `LINESHAFT_INFLUX_TOKEN`. */
  token?: string;
  /** Hears, once for each retention policy, that it has dropped points for their age. */
  onNotice?: (message: string) => void;
}

/** One series of a query's answer. Times are RFC 3339 text, since JSON's numbers cannot hold nanoseconds. */
export interface InfluxSeries {
  tags?: Record<string, string>;
  columns: string[];
  values?: unknown[][];
}

const INFLUX: ServerKind = {
  name: 'InfluxDB',
  example: 'http://localhost:8086/lineshaft',
  schemes: { http: { port: 80, secure: false }, https: { port: 443, secure: true } },
  variablePrefix: 'LINESHAFT_INFLUX',
};

/** A database that has a retention policy of this name gets a second copy there of all but the raw ticks. */
export const HISTORY_POLICY = 'lineshaft_history';

/** With one host there is no other to turn to, so the pool must not set it aside. Retrying is the writer's job. */
const NO_BACKOFF = { getDelay: (): number => 0, next: () => NO_BACKOFF, reset: () => NO_BACKOFF };

/** Single requests to one database over the v1 API. A failed request rejects with a `Trouble`. */
export class InfluxConnection {
  /** Names the server and the database, without credentials. */
  readonly label: string;
  readonly database: string;
  private readonly pool = new Pool({ maxRetries: 0, backoff: NO_BACKOFF, requestTimeout: 0 });
  private readonly agent: http.Agent;
  private readonly latestAnswer: () => Answer;
  private readonly secrets: (string | undefined)[];
  private readonly onNotice: InfluxAccessOptions['onNotice'];
  private readonly policiesThatDropped = new Set<string | undefined>();
  private hasHistory: boolean | undefined;

  constructor(url: string, options: InfluxAccessOptions = {}) {
    const { origin, host, secure, path, username, password, tls } = readServerAddress(url, INFLUX, options);
    const database = path.at(-1);
    if (database === undefined || /\p{Cc}/u.test(database)) throw badUrl(INFLUX, 'must end with a database name');
    this.database = database;
    this.onNotice = options.onNotice;
    const base = [origin, ...path.slice(0, -1).map(encodeURIComponent)].join('/');
    this.label = `InfluxDB at ${base}/${database}`;

    const token = (options.token ?? (options.env ?? process.env).LINESHAFT_INFLUX_TOKEN)?.trim();
    if (token && /[^ -~]/.test(token)) throw new InputError('the InfluxDB token holds a character that no token has');
    const basic = (username ?? password) && Buffer.from(`${username ?? ''}:${password ?? ''}`).toString('base64');
    const useToken = token && !url.includes('@');
    const authorization = useToken ? `Token ${token}` : basic && `Basic ${basic}`;
    this.secrets = [basic, token, password];

    this.agent = secure ? new https.Agent({ keepAlive: true, ...tls }) : new http.Agent({ keepAlive: true });
    this.latestAnswer = watchAnswers(this.agent);
    const headers = { 'content-type': 'text/plain; charset=utf-8', ...(authorization && { authorization }) };
    this.pool.addHost(base, { agent: this.agent, hostname: host, headers });
  }

  /** Checks that the database takes writes, and creates it if it is missing. */
  async prepare(timeoutMilliseconds: number): Promise<void> {
    const probe = (): Promise<void> =>
      this.write('', timeoutMilliseconds).catch((trouble: Trouble) => {
        // Later versions refuse an empty write, but only once they have let the writer in.
        if (trouble.code !== 400) throw trouble;
      });
    try {
      await probe();
    } catch (error) {
      if ((error as Trouble).code !== 404) throw error;
      const statement = `CREATE DATABASE "${this.database.replace(/["\\]/g, '\\$&')}"`;
      const answer = await this.post('/query', { q: statement }, '', timeoutMilliseconds).then(
        (body) => this.quote(body),
        (trouble: Trouble) => trouble.message,
      );
      await probe().catch((trouble: Trouble) => {
        if (trouble.code !== 404) throw trouble;
        throw new Trouble(`the database does not exist, and creating it failed: ${answer}`, 'refused');
      });
    }
    await this.findHistory(timeoutMilliseconds);
  }

  /** Asks once whether the database has the history's policy. An account that may not read finds none. */
  async findHistory(timeoutMilliseconds: number): Promise<void> {
    this.hasHistory ??= await this.query('SHOW RETENTION POLICIES', timeoutMilliseconds).then(
      (series) => series.some(({ values }) => values?.some((row) => row.includes(HISTORY_POLICY))),
      (trouble: Trouble) => (trouble.kind === 'refused' ? false : Promise.reject(trouble)),
    );
  }

  /** Names a measurement in a query, in the policy that keeps it longest. */
  lasting(measurement: string): string {
    return `${this.hasHistory ? `"${HISTORY_POLICY}".` : ''}"${measurement}"`;
  }

  /**
   * Writes lines stamped in milliseconds, and `lastingLines` to the history as well if there is one.
   * It resolves only when the server has taken all that are young enough to be kept.
   */
  async write(
    lines: string | Buffer,
    timeoutMilliseconds: number,
    lastingLines = (): string => String(lines),
  ): Promise<void> {
    await this.writeTo(undefined, lines, timeoutMilliseconds);
    const lasting = this.hasHistory ? lastingLines() : '';
    if (lasting !== '') await this.writeTo(HISTORY_POLICY, lasting, timeoutMilliseconds);
  }

  /** Runs one InfluxQL statement. */
  async query(statement: string, timeoutMilliseconds: number): Promise<InfluxSeries[]> {
    const body = await this.post('/query', { db: this.database, q: statement }, '', timeoutMilliseconds);
    let result: { error?: string; series?: InfluxSeries[] };
    try {
      [result] = JSON.parse(body).results;
    } catch {
      throw new Trouble(`it does not answer as InfluxDB: ${this.quote(body)}`, 'refused');
    }
    if (result?.error !== undefined) throw new Trouble(`it refused the query (${this.quote(body)})`, 'refused');
    return result?.series ?? [];
  }

  close(): void {
    this.agent.destroy();
  }

  private async writeTo(
    policy: string | undefined,
    lines: string | Buffer,
    timeoutMilliseconds: number,
  ): Promise<void> {
    const query = { db: this.database, ...(policy && { rp: policy }), precision: 'ms' };
    const answer = await this.post('/write', query, lines, timeoutMilliseconds).catch((trouble: Trouble) => {
      if (!(trouble instanceof TooOld)) throw trouble;
      this.noteDropped(policy);
      return '';
    });
    // A login page in front of the server says 200 to anything.
    if (answer.trim() !== '') throw new Trouble(`it does not answer as InfluxDB: ${this.quote(answer)}`, 'refused');
  }

  private noteDropped(policy: string | undefined): void {
    if (this.policiesThatDropped.has(policy)) return;
    this.policiesThatDropped.add(policy);
    const rest =
      this.hasHistory && !policy
        ? `their roll-ups, events and figures go to ${HISTORY_POLICY}`
        : 'to have them, use a database that keeps points for longer';
    const which = policy ? `the retention policy ${policy}` : 'its default retention policy';
    this.onNotice?.(`${this.label}: points older than ${which} keeps were not stored; ${rest}`);
  }

  private async post(path: string, query: object, body: string | Buffer, timeoutMilliseconds: number): Promise<string> {
    const abort = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    // The pool's own timeout misses an answer that breaks off halfway.
    const late = new Promise<never>((_, reject) => {
      timer = setTimeout(() => {
        reject(silence(timeoutMilliseconds));
        abort.abort();
      }, timeoutMilliseconds);
    });
    // The pool passes bytes on as they are, though its types name only text.
    const text = this.pool.text({ method: 'POST', path, query, body: body as string, signal: abort.signal });
    const answer = this.latestAnswer();
    try {
      return await Promise.race([late, text]);
    } catch (error) {
      throw answer.status >= 300 ? explainAnswer(answer, this.secrets) : networkTrouble(error);
    } finally {
      clearTimeout(timer);
    }
  }

  private quote(body: string): string {
    return quoteAnswer(body, this.secrets);
  }
}
