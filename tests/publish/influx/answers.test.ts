import { once } from 'node:events';
import { createServer, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { HealthWriter } from '../../../src/publish/influx/health.js';
import { openInfluxSink } from '../../../src/publish/influx/sink.js';
import { InfluxWriter } from '../../../src/publish/influx/writer.js';
import { feed, PATIENTLY, range, runInfo } from '../synthetic.js';

describe('the InfluxDB sink, on answers that version 1.6 does not give', () => {
  async function standIn(answer: (request: IncomingMessage, body: string) => [number, string?, OutgoingHttpHeaders?]) {
    const server = createServer(async (request, response) => {
      const [status, body, headers] = answer(request, await text(request));
      response.writeHead(status, headers).end(body);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  }
  const env = { LINESHAFT_INFLUX_TOKEN: 's3cr3t==\n' };

  it('sends its token, keeps a path prefix, and tries again when the server is busy', async () => {
    const statuses = [429, 503, 500, 204];
    const requests: string[][] = [];
    const url = await standIn(({ url = '', headers }, body) => {
      if (body === '') return [400, '{"message":"writing requires points"}'];
      requests.push([url, String(headers.authorization), body]);
      return [statuses.shift() ?? 400];
    });
    const sink = await openInfluxSink(`${url}/proxy/plant`, runInfo('saw'), { env });
    await feed(sink, 1, 10);
    await sink.close();
    const request = ['/proxy/write?db=plant&precision=ms', 'Token s3cr3t==', expect.stringContaining('command=20,')];
    expect(requests).toEqual([request, request, request, request]);
  });

  it.each([401, 302, 200])('fails on a %i with a page, and hides a token that it echoes', async (status) => {
    const url = await standIn(({ headers }) => [status, `<p>${headers.authorization}</p>`]);
    await expect(openInfluxSink(`${url}/plant`, runInfo('saw'), { env })).rejects.toThrow('<p>Token ***</p>');
  });

  /** Answers the writes that hold points in turn, and then takes them. */
  async function answering(...answers: [number, string?, OutgoingHttpHeaders?][]) {
    const times: number[] = [];
    const url = await standIn((request, body) => {
      if (request.url?.startsWith('/query')) return [200, '{"results":[{}]}'];
      if (body === '') return [204];
      times.push(performance.now());
      return answers.shift() ?? [204];
    });
    return { url: `${url}/plant`, times };
  }

  async function writeOne(url: string, options = {}) {
    const writer = await InfluxWriter.open(url, { paced: false, ...options });
    writer.write(['axis command=1 1']);
    await writer.close();
  }

  it.each([429, 503])('waits as long as a %i asks, and starts no other batch meanwhile', async (status) => {
    const { url, times } = await answering([status, '', { 'retry-after': '1' }]);
    const writer = await InfluxWriter.open(url, { paced: true });
    writer.backlog.onTrouble = () => {
      writer.write(['axis command=2 2']);
      writer.flush();
    };
    writer.write(['axis command=1 1']);
    await writer.drain();
    await writer.close();
    expect(times).toHaveLength(3);
    expect(times[1] - times[0]).toBeGreaterThanOrEqual(1000);
    expect(writer.backlog.delivered).toBe(2);
  });

  it.each([
    ['seconds', '120'],
    ['a date', new Date(Date.now() + 3_600_000).toUTCString()],
  ])('fails at once when the pause, given as %s, is longer than its patience', async (_, pause) => {
    const { url, times } = await answering([429, '{"message":"over quota"}', { 'retry-after': pause }]);
    await expect(writeOne(url)).rejects.toThrow(/HTTP 429 over quota\), and asks for a pause of (120|300) s/);
    expect(times).toHaveLength(1);
  });

  it('is more patient with a 503 than with an outage', async () => {
    const { url, times } = await answering([503], [503], [503]);
    await writeOne(url, { outageMilliseconds: 1 });
    expect(times).toHaveLength(4);
  });

  it('quotes a server error', async () => {
    const { url } = await answering(...range(1, 3).map((): [number, string] => [500, '{"error":"cache is full"}']));
    await expect(writeOne(url, { outageMilliseconds: 1 })).rejects.toThrow('HTTP 500 cache is full');
  });

  const OLD = 'the point is outside of the retention period';
  const listing = (...reasons: string[]) =>
    JSON.stringify({ error: 'partial write occurred', data: reasons.map((reason) => ({ error_message: reason })) });

  it.each([
    [400, listing(OLD, 'wrong type for command'), /refused some points .*wrong type for command/],
    [400, `{"message":"partial write: line 1: ${OLD}\\nline 2: wrong type"}`, /refused some points .*wrong type/],
    [400, `{"message":"no data written: line 1: ${OLD}"}`, /refused the request .*no data written/],
    [422, '{"message":"partial write: field type conflict dropped=1"}', /refused some points \(HTTP 422/],
    [401, '{"message":"token expired"}', /refused access \(HTTP 401 token expired/],
    [404, '{"message":"bucket not found"}', /HTTP 404 bucket not found/],
    [413, '', /HTTP 413/],
    [501, '', /HTTP 501/],
  ])('does not repeat a write that got %i %s', async (status, body, message) => {
    const { url, times } = await answering([status, body]);
    await expect(writeOne(url)).rejects.toThrow(message);
    expect(times).toHaveLength(1);
  });

  it.each([
    [422, '{"message":"partial write: dropped 1 points outside retention policy"}'],
    [400, listing(OLD, OLD)],
  ])('goes on after a %i that is only about old points', async (status, body) => {
    const notices: string[] = [];
    await writeOne((await answering([status, body])).url, { onNotice: (notice) => notices.push(notice) });
    expect(notices).toEqual([expect.stringContaining('points older than')]);
  });

  it('does not send rejected health again with later reports', async () => {
    const bodies: string[] = [];
    const url = await standIn((_, body) => {
      if (body !== '') bodies.push(body);
      return [400];
    });
    const health = new HealthWriter(`${url}/plant`, runInfo('saw'), () => ({ lag: 0, stale: 0, tick: 1 }), {});
    await expect.poll(() => bodies.length, PATIENTLY).toBeGreaterThan(0);
    await health.close(true);
    expect(bodies.at(-1)).toMatch(/^health.*running=0 \d+$/);
  });
});
