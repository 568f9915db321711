/** The form that a browser gets until it has given the token. It is whole in itself, since no file is served before. */
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Access } from './access.js';
import { hashSource } from './files.js';
import { HTML_TYPE, readBody, send } from './http.js';

const STYLE = `
:root { color-scheme: light dark; font: 1.1rem/1.5 system-ui, sans-serif; }
form { display: grid; gap: 0.6rem; max-width: 22rem; margin: 20vh auto 0; padding: 1rem; }
h1, p { margin: 0; }
input, button { font: inherit; padding: 0.5rem; }
`;

export function sendSignInForm(response: ServerResponse, wasWrong = false): void {
  const policy = `default-src 'none'; style-src ${hashSource(STYLE)}; form-action 'self'; frame-ancestors 'none'`;
  response.setHeader('content-security-policy', policy);
  const page = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Sign in to Lineshaft</title>
<style>${STYLE}</style>
<form method="post" action="sign-in">
<h1>Lineshaft</h1>
<label for="token">Access token</label>
<input id="token" name="token" type="password" autocomplete="current-password" required autofocus>
${wasWrong ? '<p role="alert">That is not the token.</p>' : ''}
<button>Sign in</button>
</form>
</html>`;
  send(response, 401, HTML_TYPE, page);
}

export async function signIn(access: Access, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const cookie = access.signIn(request, new URLSearchParams(await readBody(request)).get('token') ?? '');
  if (cookie) response.writeHead(303, { 'set-cookie': cookie, location: './' }).end();
  else sendSignInForm(response, true);
}
