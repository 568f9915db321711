import { expect, it } from 'vitest';
import { lineshaft, scratch } from '../../support/cli.js';
import { TOKEN, view } from './client.js';

const COMMAND = '/api/twins/cut-to-length/command';
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };

it('refuses other host names and other origins', async () => {
  const { port, get, post } = await view(['cut-to-length', '--web-host', 'twin.example']);
  for (const [headers, status] of [
    [{ host: `localhost:${port}` }, 200],
    [{ origin: `http://127.0.0.1:${port}` }, 200],
    [{ host: 'twin.example', origin: 'https://twin.example' }, 200],
    [{ origin: 'https://twin.example' }, 200],
    [{ host: 'twin.example', origin: 'https://twin.example:3000' }, 403],
    [{ host: `other.example:${port}`, origin: `http://other.example:${port}` }, 403],
    [{ host: 'localhost.other.example' }, 403],
    [{ origin: 'http://other.example' }, 403],
    [{ origin: `http://127.0.0.1:${port + 1}` }, 403],
    [{ origin: 'null' }, 403],
    [{ 'sec-fetch-site': 'cross-site' }, 403],
  ] as const) {
    expect((await get('/api/twins', headers)).status, JSON.stringify(headers)).toBe(status);
    expect((await post(COMMAND, { speed: 6 }, headers)).status, JSON.stringify(headers)).toBe(status);
  }
  expect((await get('/', { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': 'document' })).status).not.toBe(403);
});

it('takes no command when it is read-only', async () => {
  const { get, post } = await view(['cut-to-length', '--read-only']);
  expect((await get('/api/twins')).json[0].commandable).toBe(false);
  expect((await post(COMMAND, { speed: 1 })).status).toBe(403);
});

it('needs the token on another address, as a header or by signing in, and never prints it', async () => {
  const cwd = scratch({ token: `\uFEFF${TOKEN}\r\n` });
  const flags = ['--web', '0.0.0.0:0', '--broker', '0.0.0.0:0', '--token-file', 'token', '--json'];
  const { get, post, child, done } = await view(['cut-to-length', ...flags], { cwd });
  expect(await get('/healthz')).toMatchObject({ status: 200, text: 'ok\n' });
  expect(await get('/')).toMatchObject({ status: 401, text: expect.stringContaining('<form') });
  for (const path of ['/api/twins', '/api/stream', '/page/api.js', `/api/twins?token=${TOKEN}`])
    expect((await get(path)).status).toBe(401);
  expect((await get('/api/twins', { authorization: `Bearer ${TOKEN}x` })).status).toBe(401);
  const bearer = { authorization: `Bearer ${TOKEN}` };
  expect((await get('/api/twins', bearer)).status).toBe(200);
  expect((await get('/api/twins', { ...bearer, host: 'other.example' })).status).toBe(403);
  expect((await post(COMMAND, { speed: 1 }, bearer)).status).toBe(403);

  expect((await post('/sign-in', 'token=wrong', FORM)).headers['set-cookie']).toBeUndefined();
  const [cookie] = (await post('/sign-in', `token=${encodeURIComponent(TOKEN)}`, FORM)).headers['set-cookie'];
  expect(cookie).toMatch(/HttpOnly; SameSite=/);
  expect((await get('/api/twins', { cookie: `a=b; ${cookie.split(';')[0]}` })).status).toBe(200);
  expect((await get('/api/twins', { cookie: `${cookie.split('=')[0]}=0` })).status).toBe(401);
  child.kill('SIGTERM');
  const { status, stdout, stderr } = await done;
  expect(status).toBe(0);
  expect(stdout + stderr + cookie).not.toContain('a-token');
});

it('takes commands on another address once they are allowed', async () => {
  const env = { LINESHAFT_WEB_TOKEN: TOKEN };
  const { post } = await view(['cut-to-length', '--web', '0.0.0.0:0', '--allow-commands'], { env });
  expect((await post(COMMAND, { speed: 1 })).status).toBe(401);
  expect((await post(COMMAND, { speed: 1 }, { authorization: `Bearer ${TOKEN}` })).json.ok).toBe(true);
});

it.each([
  ['--web 0.0.0.0:0', '', 'the live view needs a token'],
  ['--web 0 --broker 0.0.0.0:0', '', 'the MQTT broker needs a token'],
  ['--web 0.0.0.0:0', 'short', '16 to 256 characters'],
  ['--web 0 --token-file absent', '', 'cannot be read'],
  ['--web localhost', '', 'needs a port or HOST:PORT'],
  ['--read-only', '', 'needs --web'],
])('does not start with %s and the token "%s"', async (flags, token, reason) => {
  const ended = await lineshaft(['live', 'cut-to-length', ...flags.split(' ')], {
    env: { LINESHAFT_WEB_TOKEN: token },
  });
  expect(ended).toMatchObject({ status: 2, stderr: expect.stringContaining(reason) });
});
