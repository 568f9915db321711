import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { describeTwin } from '../../../../src/twin/observe.js';
import { frameOf } from '../../../../src/web/server/observe.js';
import { launchBrowser } from '../../../support/browser.js';
import { runTwin } from '../../../support/twins.js';

const PAGE =
  '<!doctype html><link rel=stylesheet href=/assets/colours.css><link rel=stylesheet href=/assets/drawings.css>';
const TYPES = { js: 'text/javascript', css: 'text/css' };

export const having = (shapes, name) => shapes.filter(({ classes }) => classes.includes(name));
export const words = (shapes, kind) => having(shapes, `is-${kind}`).flatMap(({ text }) => text || []);

/** A twin's view, and its frames at these times. */
export function filmed(target: string, times: number[], options = {}) {
  const byTick = new Map<number, any>(times.map((time) => [Math.round(time * 500), undefined]));
  const each = (simulation) => byTick.has(simulation.tick) && byTick.set(simulation.tick, frameOf(simulation, []));
  const { simulation, parts } = runTwin(target, { seconds: Math.max(...times), each, ...options });
  return {
    view: { twin: describeTwin(simulation) },
    frames: times.map((time) => byTick.get(Math.round(time * 500))),
    parts,
  };
}

/** An empty page that can load the compiled drawing, under a policy that forbids inline styles. */
export async function openBench() {
  const server = createServer(({ url = '' }, response) => {
    const kind = /^\/(?:dist|assets)\/[\w/-]+\.(js|css)$/.exec(url)?.[1];
    response.writeHead(200, {
      'content-type': kind ? TYPES[kind] : 'text/html',
      'content-security-policy': "style-src 'self'",
    });
    response.end(kind ? readFileSync(new URL(`../../../..${url}`, import.meta.url)) : PAGE);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const browser = await launchBrowser();
  const page = await browser.newPage({ viewport: { width: 1456, height: 800 } });
  await page.goto(`http://127.0.0.1:${(server.address() as any).port}/`);
  await page.evaluate("import('/dist/web/page/drawings/drawing.js').then((module) => Object.assign(window, module))");

  /** Draws the frames in turn, and gives every shape after each, as the browser has laid it out. */
  const draw = ({ view, frames }, { compact = false, width = compact ? 600 : 1440 } = {} as any) =>
    page.evaluate(
      async ({ view, frames, compact, width }) => {
        const { element, draw } = (window as any).createDrawing(view, { compact });
        element.style.width = `${width}px`;
        document.body.append(element);
        for (let i = 0; i < 2; i++) await new Promise(requestAnimationFrame);
        return frames.map((frame) => {
          draw(frame);
          return [...element.querySelectorAll(':not(g)')].map((shape) => {
            const { left, right, top, bottom } = shape.getBoundingClientRect();
            const { fill, stroke } = getComputedStyle(shape);
            const [classes, text] = [[...shape.classList], shape.textContent];
            return { classes, text, left, right, top, bottom, middle: (left + right) / 2, fill, stroke };
          });
        });
      },
      { view, frames, compact, width },
    );
  const close = async () => {
    await browser.close();
    server.close();
  };
  return { page, draw, close };
}
