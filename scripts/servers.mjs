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

/** Debian puts servers in sbin, which is not on an ordinary user's PATH. */
function hasProgram(program) {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/usr/local/sbin', '/opt/homebrew/sbin'];
  const file = process.platform === 'win32' ? `${program}.exe` : program;
  return folders.some((folder) => folder !== '' && existsSync(join(folder, file)));
}

function thisHost() {
  return {
    hasProgram,
    osRelease: existsSync('/etc/os-release') ? readFileSync('/etc/os-release', 'utf8') : '',
    isRoot: process.getuid?.() === 0,
    hasSystemd: existsSync('/run/systemd/system'),
    canPrompt: Boolean(process.stdin.isTTY),
    run: ([program, ...words]) => spawnSync(program, words, { stdio: ['inherit', 2, 2] }).status === 0,
    say,
  };
}

function install(names, host) {
  // With nobody to type a password, sudo must fail and not wait.
  const sudo = host.isRoot ? [] : host.canPrompt ? ['sudo'] : ['sudo', '-n'];
  const asRoot = (...words) => host.run([...sudo, ...words]);
  const aptGet = (...words) => asRoot('env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...words);

  host.say(`installing the servers that the tests need, with ${[...sudo, 'apt-get'].join(' ')}: ${names.join(', ')}`);
  if (!host.isRoot && !asRoot('true')) {
    host.say('could not become root with sudo');
    return;
  }
  // One unreachable source fails the update, and the packages may be there all the same.
  aptGet('update');
  // One at a time, since a release that lacks one of them can still supply the others.
  for (const name of names) {
    if (!aptGet('install', '-y', '--no-install-recommends', name)) continue;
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

/** Installs the missing servers where apt can, and returns the names of those that are still missing. */
export function provideServers(host = thisHost()) {
  const missing = () => SERVERS.filter(({ program }) => !host.hasProgram(program)).map(({ name }) => name);
  const isDebian = /^ID(_LIKE)?=.*\b(debian|ubuntu)\b/m.test(host.osRelease);
  if (missing().length > 0 && isDebian) install(missing(), host);
  return missing();
}
