/** Markup in which everything is text unless it came from the `html` tag itself. */

export class Html {
  constructor(readonly markup: string) {}
}

export type Content = Html | string | number | false | null | undefined | readonly Content[];

function markupOf(content: Content): string {
  if (content instanceof Html) return content.markup;
  if (Array.isArray(content)) return content.map(markupOf).join('');
  if (content === false || content == null) return '';
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(parts: TemplateStringsArray, ...values: Content[]): Html {
  return new Html(parts.map((part, at) => part + markupOf(values[at])).join(''));
}

export function section(title: string, ...body: Content[]): Html {
  return html`<section><h2>${title}</h2>${body}</section>\n`;
}

export function note(text: Content): Html {
  return html`<p class="note">${text}</p>`;
}

export interface Column<Row> {
  title: string;
  /** Null where there is no figure. A column that has none at all is left out. */
  cell(row: Row): Content;
  isText?: boolean;
}

export function table<Row>(rows: readonly Row[], all: readonly Column<Row>[]): Html {
  const columns = all.filter(({ cell }) => rows.some((row) => cell(row) !== null));
  const kinds = columns.map(({ isText }) => (isText ? 'text' : 'number'));
  const head = columns.map(({ title }, at) => html`<th class="${kinds[at]}">${title}</th>`);
  const cells = (row: Row): Html[] =>
    columns.map(({ cell }, at) => html`<td class="${kinds[at]}">${cell(row) ?? '–'}</td>`);
  const body = rows.map((row) => html`<tr>${cells(row)}</tr>\n`);
  return html`<div class="table"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}
