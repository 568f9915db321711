import { type Command, Option } from 'commander';
import type { Answer } from '../../commands/answer.js';
import { readMessage } from '../../commands/message.js';
import type { TlsFiles } from '../../publish/server-address.js';
import { parseMilliseconds } from '../../text/duration.js';
import { InputError } from '../../text/input-error.js';
import { commandSchema } from '../../twin/schema/command.js';
import { validate } from '../../twin/schema/document.js';
import { DeliveryError } from '../../twin/sink.js';
import { addTlsFlags } from '../flags/tls.js';
import { collect, parseNumber, parseNumberPairs } from '../flags/values.js';
import { ExitStatus, print, printJson, printProblem } from '../terminal.js';

type TextFlag = 'speed' | 'pulse' | 'statement' | 'fault' | 'clear' | 'on' | 'amount' | 'over' | 'for' | 'id';

interface SendFlags extends TlsFiles, Partial<Record<TextFlag, string>> {
  mqtt?: string;
  nats?: string;
  set?: string[];
  variable?: string[];
  input?: string[];
  stop?: true;
  start?: true;
  timeout: string;
  json?: true;
}

const LONGEST_TIMEOUT_MILLISECONDS = 3_600_000;

/** Only the keys that were given. */
function keysFrom(flags: SendFlags): object {
  const { id, pulse, fault, clear, on, over } = flags;
  const number = (flag: 'speed' | 'amount'): number | undefined =>
    flags[flag] === undefined ? undefined : parseNumber(flags[flag], `--${flag}`);
  const keys = {
    id,
    set: flags.set && parseNumberPairs(flags.set, '--set'),
    variables: flags.variable && parseNumberPairs(flags.variable, '--variable'),
    inputs: flags.input && parseNumberPairs(flags.input, '--input'),
    speed: number('speed'),
    stop: flags.stop && (on ?? true),
    start: flags.start && (on ?? true),
    pulse,
    send: flags.statement,
    fault,
    clear,
    on: flags.stop || flags.start ? undefined : on,
    amount: number('amount'),
    over,
    for: flags.for,
  };
  return Object.fromEntries(Object.entries(keys).filter(([, value]) => value !== undefined));
}

function show(answer: Answer, json: boolean | undefined): void {
  const before = answer.repeat ? ' (the answer that this id had before)' : '';
  if (json) printJson(answer);
  else if (answer.ok) print(`took effect at tick ${answer.tick}, ${answer.time} s into the run${before}`);
  if (answer.ok) return;
  const isRefused = answer.tick === undefined;
  printProblem('error', `${isRefused ? 'refused: ' : ''}${answer.reason}${before}`);
  process.exitCode = isRefused ? ExitStatus.badInput : ExitStatus.failed;
}

async function send(twin: string, json: string | undefined, flags: SendFlags): Promise<void> {
  const { mqtt, nats, ca, cert, key, timeout } = flags;
  const url = mqtt ?? nats;
  if (url === undefined) throw new InputError('say where the twin listens, with --mqtt URL or --nats URL');
  const timeoutMilliseconds = Math.ceil(parseMilliseconds(timeout, '--timeout'));
  if (timeoutMilliseconds < 1 || timeoutMilliseconds > LONGEST_TIMEOUT_MILLISECONDS)
    throw new InputError(`--timeout is from 1ms to 1h, not ${timeout}`);
  const given = readMessage(json ?? {});
  const message = readMessage({ id: given.id, ...given.command, ...keysFrom(flags) });
  if (Object.keys(message.command).length === 0)
    throw new InputError('say what to send, such as --set speed=8; "lineshaft send --help" lists the commands');
  validate(commandSchema, { data: message.command });

  const { ask } = await import('../../commands/ask.js');
  const over = mqtt === undefined ? 'nats' : 'mqtt';
  const answer = await ask(twin, message, { over, url, ca, cert, key, timeoutMilliseconds });
  if (answer) return show(answer, flags.json);
  throw new DeliveryError(
    `no answer from ${twin}; check that a twin of that name is live on this server, with --allow-commands`,
  );
}

export function addSend(lineshaft: Command): void {
  const command = lineshaft
    .command('send')
    .description('send one command to a live twin, and print its answer')
    .argument('<twin>', "the twin's name, as in its topics")
    .argument('[json]', 'the command as JSON, in place of the flags for one')
    .optionsGroup('The command:')
    .option('--set <name=value>', 'change a parameter', collect)
    .option('--variable <name=value>', "write a controller's variable", collect)
    .option('--input <port=level>', 'set an input to 0 or 1', collect)
    .option('--pulse <port>', 'turn an input on for 100 ms')
    .option('--statement <text>', 'run a statement beside the program')
    .option('--speed <number>', 'change the speed of the line')
    .option('--stop', 'stop the line')
    .option('--start', 'start it again')
    .option('--fault <name>', 'begin a fault')
    .option('--clear <name>', 'end a fault')
    .option('--on <name>', 'the master, axis, input or part concerned')
    .option('--amount <number>', 'the size of a fault')
    .option('--over <time>', 'how long a change of speed takes')
    .option('--for <time>', 'how long a pulse, a stop or a fault lasts')
    .option('--id <text>', 'makes it safe to send again: a twin acts on an id once')
    .optionsGroup('The server:')
    .addOption(new Option('--mqtt <url>', 'send through mqtt://HOST:PORT').conflicts('nats'))
    .option('--nats <url>', 'send through nats://HOST:PORT');
  addTlsFlags(command)
    .optionsGroup('Options:')
    .option('--timeout <time>', 'how long to wait for the answer', '5s')
    .option('--json', 'print the answer as one JSON object')
    .action(send);
}
