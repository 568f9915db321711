/** The frame around the screens: navigation, the state of the connection, and when to paint. */
import type { TwinView, Update } from '../protocol.js';
import { api } from './api.js';
import { Connection } from './connection.js';
import { html, setText } from './dom.js';
import { Line, stateOf } from './line.js';
import { createLinePage } from './line-page.js';
import { addressOf, createOverview } from './overview.js';
import type { Screen } from './screen.js';

const WRITE_MILLISECONDS = 250;
const RECALL_MILLISECONDS = 2000;

const [main, navigation, link, banner] = ['main', 'nav', '#link', '#banner'].map(
  (selector) => document.querySelector(selector) as HTMLElement,
);
const connection = new Connection({ twins, update, lost });
let lines = new Map<string, Line>();
let tabs: { line?: Line; element: HTMLElement }[] = [];
let screen: Screen | undefined;
let connected = false;
let heardAt: Date | undefined;
let drawing = false;

const chosen = (): string | undefined => new URLSearchParams(location.hash.slice(1)).get('line') ?? undefined;

function show(): void {
  const line = lines.get(chosen() ?? '');
  screen?.destroy?.();
  screen = line ? createLinePage(line) : createOverview([...lines.values()], chosen());
  main.replaceChildren(screen.element);
  for (const tab of tabs) tab.element.ariaCurrent = tab.line === line ? 'page' : null;
  screen.draw();
  write();
}

function twins(views: TwinView[]): void {
  const runsOf = (each: TwinView[]): string => JSON.stringify(each.map(({ twin, run }) => [twin.name, run]));
  // A run that has been resumed keeps its name but may have gone back to its last commit, so a break starts afresh too.
  if (connected && runsOf(views) === runsOf([...lines.values()].map(({ view }) => view))) return;
  lines = new Map(views.map((view) => [view.twin.name, new Line(view)]));
  tabs = [
    { element: html('a', { href: '#' }, 'Overview') },
    ...[...lines].map(([name, line]) => ({ line, element: html('a', { href: addressOf(name) }, name) })),
  ];
  navigation.replaceChildren(...tabs.map(({ element }) => element));
  show();
}

function update(news: Update): void {
  const line = lines.get(news.twin);
  if (!line) return;
  const isFirst = !line.latest;
  line.take(news);
  heardAt = new Date();
  if (!connected) setConnected(true, '');
  screen?.update?.(news);
  if (isFirst) {
    write();
    recall(line);
  }
  if (drawing) return;
  drawing = true;
  requestAnimationFrame(() => {
    drawing = false;
    screen?.draw();
  });
}

/** Without the journal's marks, the list of events simply starts now. A long journal takes a while to be read. */
async function recall(line: Line): Promise<void> {
  const { name } = line.view.twin;
  const timeline = await api.timeline(name).catch(() => undefined);
  if (!timeline || lines.get(name) !== line) return;
  if (timeline.markedTick === undefined) line.recall(timeline);
  else setTimeout(recall, RECALL_MILLISECONDS, line);
}

function lost(reason: string): void {
  const age = heardAt ? ` What is shown is from ${heardAt.toLocaleTimeString()}.` : '';
  setConnected(false, `Disconnected: ${reason}.${age} Trying again every second.`);
}

function setConnected(now: boolean, message: string): void {
  connected = now;
  document.body.classList.toggle('disconnected', !now);
  setText(link, now ? 'Connected' : 'Disconnected');
  setText(banner, message);
  write();
}

function write(): void {
  for (const { line, element } of tabs)
    if (line?.latest) {
      const { text, tone } = stateOf(line.view, line.latest.frame);
      element.dataset.tone = connected ? tone : 'normal';
      element.title = connected ? text : '';
    }
  screen?.write();
  const title = [!connected && 'Disconnected', screen?.title, 'Lineshaft'].filter(Boolean).join(' · ');
  if (document.title !== title) document.title = title;
}

addEventListener('hashchange', () => {
  show();
  scrollTo(0, 0);
  main.focus({ preventScroll: true });
  connection.open(chosen());
});
setInterval(write, WRITE_MILLISECONDS);
connection.open(chosen());
