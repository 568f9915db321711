import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';

const infra = new URL('../../infra/', import.meta.url);
const read = (path: string) => parse(readFileSync(new URL(path, infra), 'utf8'), { merge: true });
const { services, volumes } = read('compose.yaml');

describe.each(['mosquitto', 'influxdb', 'nats', 'grafana'])('%s', (name) => {
  const service = services[name];

  it('is pinned, checked for health and published on loopback only', () => {
    expect(service.image).toMatch(/:\d+\.\d+\.\d+/);
    expect(service.healthcheck).toMatchObject({ test: expect.arrayContaining(['CMD']), interval: '10s' });
    expect(service.ports).toEqual([expect.stringMatching(/^127\.0\.0\.1:/)]);
  });

  it('keeps its data in a volume, and mounts files that exist, read-only', () => {
    const mounts = service.volumes.map((mount) => mount.split(':'));
    expect(mounts.filter(([source]) => source in volumes)).toHaveLength(1);
    for (const [source, , mode] of mounts.filter(([source]) => !(source in volumes))) {
      expect([source, existsSync(new URL(source, infra)), mode]).toEqual([source, true, 'ro']);
    }
  });
});

it("will not start without the user's own password", () => {
  expect(services.grafana.environment.GF_SECURITY_ADMIN_PASSWORD).toMatch(/^\$\{GRAFANA_ADMIN_PASSWORD:\?/);
  expect(readFileSync(new URL('.env.example', infra), 'utf8')).toMatch(/^GRAFANA_ADMIN_PASSWORD=$/m);
});

it('runs every bundled line as an ordinary user, behind a token, once the database has its policies', () => {
  const { command, ports, environment, depends_on } = services.twins;
  expect(command).toEqual(expect.arrayContaining(readdirSync(new URL('../twins', infra))));
  expect(command).toContain(`--influx=${services.retention.command[0]}`);
  expect(depends_on.retention.condition).toBe('service_completed_successfully');
  expect(ports).toEqual([expect.stringMatching(/^127\.0\.0\.1:/)]);
  expect(environment.LINESHAFT_WEB_TOKEN).toMatch(/^\$\{LINESHAFT_WEB_TOKEN:\?/);
  expect(readFileSync(new URL('.env.example', infra), 'utf8')).toMatch(/^LINESHAFT_WEB_TOKEN=$/m);
  const dockerfile = readFileSync(new URL('Dockerfile', infra), 'utf8');
  expect(dockerfile).toMatch(/^USER node$/m);
  for (const from of dockerfile.match(/^FROM .*/gm)) expect(from).toMatch(/:\d+\.\d+\.\d+/);
});

it('points Grafana at the database that InfluxDB creates, with a resolution of one tick', () => {
  expect(read('grafana/datasources/influxdb.yaml').datasources).toMatchObject([
    {
      url: 'http://influxdb:8086',
      jsonData: { dbName: services.retention.command[0].split('/').at(-1), timeInterval: '2ms' },
    },
  ]);
});

it('has Grafana load the dashboards from where they are mounted', () => {
  const { path } = read('grafana/dashboards/lineshaft.yaml').providers[0].options;
  expect(services.grafana.volumes).toContain(`../dashboards:${path}:ro`);
  const home = services.grafana.environment.GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH;
  expect(existsSync(new URL(home.replace(path, '../dashboards'), infra))).toBe(true);
});
