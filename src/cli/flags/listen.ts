/** The flags for the servers that `live` runs itself: the view and the broker. */
import { readFileSync, statSync } from 'node:fs';
import { isIPv6 } from 'node:net';
import type { Command } from 'commander';
import { isLoopback, LOOPBACK } from '../../publish/listening.js';
import type { EmbeddedBroker } from '../../publish/mqtt/embedded-broker.js';
import { InputError } from '../../text/input-error.js';
import type { ViewServer } from '../../web/server/view-server.js';
import { collect, parseWhole } from './values.js';

export interface ListenFlags {
  broker?: string | true;
  web?: string | true;
  webHost?: string[];
  tokenFile?: string;
  readOnly?: boolean;
  allowCommands?: boolean;
}

const MQTT_PORT = 1883;
const WEB_PORT = 8080;
const MOST_TOKEN_FILE_BYTES = 4096;

export function addListenFlags(command: Command): Command {
  return command
    .option('--web [[host:]port]', `serve the live view (default: loopback, port ${WEB_PORT})`)
    .option('--web-host <name>', 'also answer to this host name, such as that of a proxy', collect)
    .option('--read-only', 'the view takes no commands')
    .option(
      '--broker [[host:]port]',
      `without --mqtt, publish to a broker of its own (default: loopback, port ${MQTT_PORT})`,
    )
    .option('--token-file <file>', 'the token that any address but loopback needs (default: LINESHAFT_WEB_TOKEN)')
    .option(
      '--allow-commands',
      'carry out commands that come over MQTT or NATS, or from a view that is not on loopback',
    );
}

function readToken({ tokenFile: file }: ListenFlags): string | undefined {
  if (file === undefined) return process.env.LINESHAFT_WEB_TOKEN?.trim() || undefined;
  let bytes: Buffer | undefined;
  try {
    const status = statSync(file);
    if (status.isFile() && status.size <= MOST_TOKEN_FILE_BYTES) bytes = readFileSync(file);
  } catch (error) {
    throw new InputError(`the token file cannot be read (${(error as NodeJS.ErrnoException).code})`, { file });
  }
  if (!bytes) throw new InputError('a token file is an ordinary file that holds only the token', { file });
  return bytes.toString(bytes[0] === 0xff ? 'utf16le' : 'utf8').trim();
}

/** With no port named, it takes the usual one, or any other if that is in use. */
async function startAt<Server>(
  place: string | true,
  flag: string,
  usualPort: number,
  start: (host: string, port: number) => Promise<Server>,
): Promise<Server> {
  if (place === true)
    return start(LOOPBACK, usualPort).catch((error: Error) => {
      if ((error.cause as NodeJS.ErrnoException | undefined)?.code !== 'EADDRINUSE') throw error;
      return start(LOOPBACK, 0);
    });
  const [, inBrackets, name, port] = /^(?:(?:\[(.+)\]|([\w.-]+)):)?(-?\d+)$/.exec(place) ?? [];
  if (port === undefined || (inBrackets !== undefined && !isIPv6(inBrackets)))
    throw new InputError(
      `${flag} needs a port or HOST:PORT, such as ${usualPort} or 0.0.0.0:${usualPort}, not "${place}"`,
    );
  return start(inBrackets ?? name ?? LOOPBACK, parseWhole(port, flag, 0, 65535));
}

export async function startBroker(flags: ListenFlags): Promise<EmbeddedBroker | undefined> {
  if (flags.broker === undefined) return undefined;
  const { startEmbeddedBroker } = await import('../../publish/mqtt/embedded-broker.js');
  const token = readToken(flags);
  return startAt(flags.broker, '--broker', MQTT_PORT, (host, port) => startEmbeddedBroker({ host, port, token }));
}

export async function startView(flags: ListenFlags): Promise<ViewServer | undefined> {
  const { web, webHost: hostNames, readOnly, allowCommands = false } = flags;
  if (web === undefined) {
    if (hostNames || readOnly) throw new InputError(`${readOnly ? '--read-only' : '--web-host'} needs --web`);
    return undefined;
  }
  const { startViewServer } = await import('../../web/server/view-server.js');
  const token = readToken(flags);
  return startAt(web, '--web', WEB_PORT, (host, port) =>
    startViewServer({ host, port, token, hostNames, commandable: !readOnly && (isLoopback(host) || allowCommands) }),
  );
}
