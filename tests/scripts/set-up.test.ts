import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { needsInstall } from '../../scripts/project.mjs';
import { findBrowser, provideServers } from '../../scripts/servers.mjs';

function checkout(installed?: Record<string, { version: string }>) {
  const folder = mkdtempSync(join(tmpdir(), 'lineshaft-checkout-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const packages = {
    '': { version: '1.0.0' },
    'node_modules/a': { version: '2.0.0' },
    'node_modules/other-platform': { version: '3.0.0', optional: true },
  };
  writeFileSync(join(folder, 'package-lock.json'), JSON.stringify({ packages }));
  if (installed) {
    mkdirSync(join(folder, 'node_modules/a'), { recursive: true });
    writeFileSync(join(folder, 'node_modules/.package-lock.json'), JSON.stringify({ packages: installed }));
  }
  return folder;
}

describe('dependencies', () => {
  it('are installed when they are absent, incomplete or at another version', () => {
    expect(needsInstall(checkout())).toBe(true);
    expect(needsInstall(checkout({}))).toBe(true);
    expect(needsInstall(checkout({ 'node_modules/a': { version: '1.9.0' } }))).toBe(true);
  });

  it('are left alone when they match the lock file', () => {
    expect(needsInstall(checkout({ 'node_modules/a': { version: '2.0.0' } }))).toBe(false);
  });

  it('are left alone behind a link, however stale', () => {
    const folder = checkout();
    symlinkSync(join(checkout({}), 'node_modules'), join(folder, 'node_modules'), 'junction');
    expect(needsInstall(folder)).toBe(false);
  });
});

/** A machine that records its commands, and on which those matching `refuses` fail. */
function machine({ programs = [] as string[], refuses = /^$/, needsBrowser = false, ...rest } = {}) {
  const commands: string[] = [];
  const said: string[] = [];
  return {
    commands,
    said,
    osRelease: 'NAME="Ubuntu"\nID=ubuntu\nID_LIKE=debian\n',
    isRoot: true,
    hasSystemd: true,
    canPrompt: false,
    hasProgram: (program: string) => programs.includes(program),
    hasBrowser: () => !needsBrowser || programs.some((program) => program.startsWith('chromium')),
    say: (message: string) => said.push(message),
    run(words: string[]) {
      commands.push(words.join(' '));
      if (refuses.test(words.join(' '))) return false;
      if (words.includes('install')) programs.push(String(words.at(-1)).replace('influxdb', 'influxd'));
      return true;
    },
    ...rest,
  };
}

describe('servers', () => {
  it('are not touched when all are there', () => {
    const host = machine({ programs: ['mosquitto', 'nats-server', 'influxd'] });
    expect(provideServers(host)).toEqual([]);
    expect(host.commands).toEqual([]);
  });

  it('are installed when missing, and only their own services are stopped', () => {
    const host = machine({ programs: ['mosquitto', 'nats-server'], isRoot: false });
    expect(provideServers(host)).toEqual([]);
    expect(host.said[0]).toMatch(/installing.*influxdb/);
    expect(host.commands.at(-1)).toBe('sudo -n systemctl disable --now influxdb');
    expect(host.commands.filter((command) => /mosquitto|nats/.test(command))).toEqual([]);
  });

  it('are installed as far as the release has them', () => {
    expect(provideServers(machine({ refuses: /install.*nats-server/ }))).toEqual(['nats-server']);
  });

  it('are named when sudo refuses', () => {
    const host = machine({ isRoot: false, refuses: /^sudo/ });
    expect(provideServers(host)).toEqual(['mosquitto', 'nats-server', 'influxdb']);
    expect(host.commands).toHaveLength(1);
  });

  it('are only named on other systems', () => {
    const host = machine({ osRelease: 'ID=fedora\n', programs: ['influxd'] });
    expect(provideServers(host)).toEqual(['mosquitto', 'nats-server']);
    expect(host.commands).toEqual([]);
  });
});

describe('the browser', () => {
  it.each([
    ['ID=debian\n', 'chromium'],
    ['ID=ubuntu\nID_LIKE=debian\n', 'chromium-browser'],
  ])('is installed under the name that %j has for it, and has no service to stop', (osRelease, name) => {
    const host = machine({ programs: ['mosquitto', 'nats-server', 'influxd'], needsBrowser: true, osRelease });
    expect(provideServers(host)).toEqual([]);
    expect(host.commands.map((command) => command.split(' ').at(-1))).toEqual(['update', name]);
  });

  it('is named when it cannot be installed', () => {
    expect(provideServers(machine({ needsBrowser: true, refuses: /chromium/ }))).toEqual(['chromium']);
  });

  it.skipIf(process.platform === 'win32')('is the one in the setting, else the first on PATH that runs', () => {
    const folder = checkout();
    const [stub, real] = [join(folder, 'chromium-browser'), join(folder, 'chromium')];
    writeFileSync(stub, '#!/bin/sh\nexit 1\n', { mode: 0o755 });
    writeFileSync(real, '#!/bin/sh\nexit 0\n', { mode: 0o755 });
    expect(findBrowser({ PATH: folder })).toBe(real);
    expect(findBrowser({ LINESHAFT_CHROMIUM: real })).toBe(real);
    expect(findBrowser({ PATH: folder, LINESHAFT_CHROMIUM: stub })).toBeUndefined();
  });
});
