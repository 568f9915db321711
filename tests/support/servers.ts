import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { type Certificates, makeCertificates } from './certificates.js';
import { findServer, freePort, LOOPBACK, launch, type Server, type ServerName } from './server-process.js';

export { freePort, type Server, type ServerName };

export interface ServerOptions {
  /** The only account that is let in. */
  auth?: { username: string; password: string };
  /** `mutual` also demands a client's certificate, which InfluxDB 1 cannot do. */
  tls?: boolean | 'mutual';
  /** Further lines for the end of its configuration file (for InfluxDB, the `[http]` section). */
  config?: string[];
}

export interface TestServer extends Server {
  /** Present with the `tls` option. */
  certificates?: Certificates;
}

export interface InfluxServer extends TestServer {
  /** Runs one InfluxQL statement. Rows carry their series' tags, and `time` in milliseconds. */
  query(statement: string, database?: string): Promise<Record<string, unknown>[]>;
}

/** For `describe.skipIf(!hasServer(name))`. Under CI a missing server fails the suite. */
export function hasServer(name: ServerName): boolean {
  if (findServer(name) !== undefined) return true;
  if (process.env.CI) throw new Error(`${name} is not installed, and under CI its tests may not be skipped`);
  return false;
}

async function prepare(name: ServerName, options: ServerOptions) {
  const folder = mkdtempSync(join(tmpdir(), `lineshaft-${name}-`));
  const certificates = options.tls ? makeCertificates(folder) : undefined;
  const configure = (lines: (string | false | undefined)[]) => {
    const file = join(folder, 'server.conf');
    writeFileSync(file, `${[...lines, ...(options.config ?? [])].filter(Boolean).join('\n')}\n`);
    return file;
  };
  return { folder, certificates, configure, port: await freePort() };
}

/** `acl` holds the lines of an access control file. */
export async function startMosquitto(options: ServerOptions & { acl?: string[] } = {}): Promise<TestServer> {
  const { folder, certificates, configure, port } = await prepare('mosquitto', options);
  const { auth, acl } = options;
  if (auth) execFileSync('mosquitto_passwd', ['-b', '-c', join(folder, 'passwords'), auth.username, auth.password]);
  if (acl) writeFileSync(join(folder, 'acl'), `${acl.join('\n')}\n`);
  const file = configure([
    // Started by root, it would change to a user who cannot read the folder.
    `user ${userInfo().username}`,
    `listener ${port} ${LOOPBACK}`,
    `allow_anonymous ${!auth}`,
    auth && `password_file ${join(folder, 'passwords')}`,
    acl && `acl_file ${join(folder, 'acl')}`,
    certificates && `cafile ${certificates.ca}\ncertfile ${certificates.cert}\nkeyfile ${certificates.key}`,
    options.tls === 'mutual' && 'require_certificate true',
    `persistence true\npersistence_location ${folder}/`,
    // By default it drops what a subscriber is more than 1000 messages behind on, and tests count every one.
    'max_queued_messages 0',
  ]);
  const scheme = certificates ? 'mqtts' : 'mqtt';
  const server = await launch({ name: 'mosquitto', args: ['-c', file], scheme, port, folder, readyLine: / running/ });
  return { ...server, certificates };
}

/** With JetStream. */
export async function startNats(options: ServerOptions = {}): Promise<TestServer> {
  const { folder, certificates, configure, port } = await prepare('nats-server', options);
  const { auth } = options;
  const file = configure([
    `listen: "${LOOPBACK}:${port}"`,
    `jetstream { store_dir: "${folder}" }`,
    auth && `authorization { user: ${JSON.stringify(auth.username)}, password: ${JSON.stringify(auth.password)} }`,
    certificates &&
      `tls { ca_file: "${certificates.ca}", cert_file: "${certificates.cert}", key_file: "${certificates.key}", ` +
        `verify: ${options.tls === 'mutual'} }`,
  ]);
  const scheme = certificates ? 'tls' : 'nats';
  const readyLine = /Server is ready/;
  const server = await launch({ name: 'nats-server', args: ['-c', file], scheme, port, folder, readyLine });
  return { ...server, certificates };
}

interface InfluxAnswer {
  error?: string;
  results?: { error?: string; series?: { tags?: object; columns: string[]; values?: unknown[][] }[] }[];
}

/** It starts with no database. The `auth` account is an administrator. */
export async function startInflux(options: ServerOptions = {}): Promise<InfluxServer> {
  const { folder, certificates, configure, port } = await prepare('influxd', options);
  const { auth } = options;
  const file = configure([
    // Debian's build renames the switch, so both are set.
    'reporting-disabled = true\nreporting-enabled = false',
    `bind-address = "${LOOPBACK}:${await freePort()}"`,
    `[meta]\ndir = "${folder}/meta"`,
    `[data]\ndir = "${folder}/data"\nwal-dir = "${folder}/wal"\nquery-log-enabled = false`,
    '[monitor]\nstore-enabled = false',
    `[http]\nbind-address = "${LOOPBACK}:${port}"\nlog-enabled = false\nauth-enabled = ${Boolean(auth)}`,
    certificates &&
      `https-enabled = true\nhttps-certificate = "${certificates.cert}"\nhttps-private-key = "${certificates.key}"`,
  ]);
  const scheme = certificates ? 'https' : 'http';
  const readyLine = /Listening for signals/;
  const server = await launch({ name: 'influxd', args: ['-config', file], scheme, port, folder, readyLine });

  const query = async (statement: string, database = '') => {
    const address = `${server.url}/query?${new URLSearchParams({ q: statement, db: database, epoch: 'ms' })}`;
    const settings = {
      method: 'POST',
      agent: false,
      auth: auth && `${auth.username}:${auth.password}`,
      ca: certificates && readFileSync(certificates.ca),
    };
    const response = await new Promise<http.IncomingMessage>((resolve, reject) => {
      (certificates ? https : http).request(address, settings, resolve).on('error', reject).end();
    });
    const answer = (await json(response)) as InfluxAnswer;
    const error = answer.error ?? answer.results?.[0]?.error;
    if (error) throw new Error(`${statement}: ${error}`);
    return (answer.results?.[0]?.series ?? []).flatMap(({ tags, columns, values = [] }) =>
      values.map((row) => ({ ...tags, ...Object.fromEntries(columns.map((column, index) => [column, row[index]])) })),
    );
  };
  if (auth) {
    const password = auth.password.replace(/['\\]/g, '\\$&');
    await query(`CREATE USER "${auth.username}" WITH PASSWORD '${password}' WITH ALL PRIVILEGES`);
  }
  return { ...server, certificates, query };
}
