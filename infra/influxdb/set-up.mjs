// Gives an InfluxDB 1 database its two retention policies. It can be run again, to change how long raw ticks are kept.
// Usage, after a build: node infra/influxdb/set-up.mjs http://HOST:PORT/DATABASE DURATION
import { HISTORY_POLICY, InfluxConnection } from '../../dist/publish/influx/connection.js';

const RAW_POLICY = 'lineshaft_raw';
const TIMEOUT_MILLISECONDS = 30_000;

async function setUp(connection, duration) {
  const ask = (statement) => connection.query(statement, TIMEOUT_MILLISECONDS);
  const names = async (statement) => ((await ask(statement))[0]?.values ?? []).map(([name]) => name);
  const database = `"${connection.database.replace(/["\\]/g, '\\$&')}"`;
  // Points expire a shard at a time, so short shards keep the disk close to the stated period.
  const raw = `DURATION ${duration} REPLICATION 1 SHARD DURATION 1h`;

  if (!(await names('SHOW DATABASES')).includes(connection.database))
    await ask(`CREATE DATABASE ${database} WITH ${raw} NAME ${RAW_POLICY}`);
  const policies = await names('SHOW RETENTION POLICIES');
  if (!policies.includes(RAW_POLICY)) return 'it was made elsewhere, so its retention is left as it is';
  await ask(`ALTER RETENTION POLICY ${RAW_POLICY} ON ${database} ${raw}`);
  if (!policies.includes(HISTORY_POLICY))
    await ask(`CREATE RETENTION POLICY ${HISTORY_POLICY} ON ${database} DURATION INF REPLICATION 1`);
  return `raw ticks are kept for ${duration}, and the rest in ${HISTORY_POLICY}`;
}

const [url = '', duration = ''] = process.argv.slice(2);
let connection;
try {
  if (!/^([1-9]\d*[hdw]|INF)$/.test(duration))
    throw new Error(`the retention period must be like 12h, 2d, 4w or INF, not "${duration}"`);
  connection = new InfluxConnection(url);
  console.log(`${connection.label}: ${await setUp(connection, duration)}`);
} catch (error) {
  console.error(`error: ${connection ? `${connection.label}: ` : ''}${error.message}`);
  process.exitCode = 1;
} finally {
  connection?.close();
}
