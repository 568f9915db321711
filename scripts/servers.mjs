import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { say } from './project.mjs';

/** Each server's program, and its Debian package, which is also the name of its service. */
const SERVERS = [
  { program: 'mosquitto', name: 'mosquitto' },
  { program: 'nats-server', name: 'nats-server' },
  { program: 'influxd', name: 'influxdb' },
];

const BROWSER = 'chromium';
const BROWSER_PROGRAMS = [BROWSER, 'chromium-browser', 'google-chrome'];

/** Debian puts servers in sbin, which is not on an ordinary user's PATH. */
function hasProgram(program) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/usr/local/sbin', '/opt/homebrew/sbin'];
  const file = process.platform === 'win32' ? `${program}.exe` : program;
  return folders.some((folder) => folder !== '' && existsSync(join(folder, file)));
}

/** The path in LINESHAFT_CHROMIUM, else the first on PATH that runs: without its snap, Ubuntu's is a stub that fails. */
export function findBrowser(env = process.env) {
  const folders = [...(env.PATH ?? '').split(delimiter), '/snap/bin'].filter((folder) => folder !== '');
  const paths = env.LINESHAFT_CHROMIUM
    ? [env.LINESHAFT_CHROMIUM]
    : BROWSER_PROGRAMS.flatMap((program) => folders.map((folder) => join(folder, program)));
  // On Windows, asking for the version opens a window.
  const runs = (path) =>
    process.platform === 'win32' || spawnSync(path, ['--version'], { timeout: 30_000 }).status === 0;
  return paths.find((path) => existsSync(path) && runs(path));
}

function thisHost() {
  return {
    hasProgram,
    hasBrowser: () => findBrowser() !== undefined,
    osRelease: existsSync('/etc/os-release') ? readFileSync('/etc/os-release', 'utf8') : '',
    isRoot: process.getuid?.() === 0,
    hasSystemd: existsSync('/run/systemd/system'),
    canPrompt: Boolean(process.stdin.isTTY),
    run: ([program, ...words]) => spawnSync(program, words, { stdio: ['inherit', 2, 2] }).status === 0,
    say,
  };
}

/** Ubuntu has Chromium only as a snap, which its package `chromium-browser` fetches. Some derivatives have their own. */
function browserPackages({ osRelease }) {
  return /^ID="?ubuntu\b/m.test(osRelease) ? ['chromium-browser'] : [BROWSER, 'chromium-browser'];
}

function install(names, host) {
  // With nobody to type a password, sudo must fail and not wait.
  const sudo = host.isRoot ? [] : host.canPrompt ? ['sudo'] : ['sudo', '-n'];
  const asRoot = (...words) => host.run([...sudo, ...words]);
  const aptGet = (...words) => asRoot('env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...words);

  host.say(`installing what the tests need, with ${[...sudo, 'apt-get'].join(' ')}: ${names.join(', ')}`);
  if (!host.isRoot && !asRoot('true')) {
    host.say('could not become root with sudo');
    return;
  }
  // One unreachable source fails the update, and the packages may be there all the same.
  aptGet('update');
  const add = (name) => aptGet('install', '-y', '--no-install-recommends', name);
  if (names.includes(BROWSER) && browserPackages(host).some(add)) host.say(`installed ${BROWSER}`);
  // One at a time, since a release that lacks one of them can still supply the others.
  for (const name of names) {
    if (name === BROWSER || !add(name)) continue;
    // Debian starts what it installs, but the tests start their own servers on free ports.
    if (host.hasSystemd) {
      const stopped = asRoot('systemctl', 'disable', '--now', name);
      host.say(`installed ${name}; its system service ${stopped ? 'is stopped and disabled' : 'could not be stopped'}`);
    } else {
      asRoot('invoke-rc.d', '--quiet', name, 'stop');
      asRoot('update-rc.d', name, 'disable');
      host.say(`installed ${name}`);
    }
  }
}

/** Installs the missing servers and browser where apt can, and returns the names of those that are still missing. */
export function provideServers(host = thisHost()) {
  const missing = () => [
    ...SERVERS.filter(({ program }) => !host.hasProgram(program)).map(({ name }) => name),
    ...(host.hasBrowser() ? [] : [BROWSER]),
  ];
  const isDebian = /^ID(_LIKE)?=.*\b(debian|ubuntu)\b/m.test(host.osRelease);
  if (missing().length > 0 && isDebian) install(missing(), host);
  return missing();
}
