/** What judges remember of their latest parts, so that a drawing can show them. Nothing in a run depends on it. */

export type Verdict = 'good' | 'reject' | 'unjudged';

export interface Judged {
  verdict: Verdict;
  /** Why it is a reject. */
  reason: string | null;
}

const MOST_REMEMBERED = 24;

/** The list is missing from a state that an earlier release saved. */
export function remember<Item extends Judged>(list: Item[] | undefined, item: Item): Item[] {
  return [...(list ?? []).slice(1 - MOST_REMEMBERED), item];
}

export function withdrawLatest(list: readonly { verdict: Verdict | null }[] = []): void {
  const latest = list.findLast(({ verdict }) => verdict === 'good' || verdict === 'reject');
  if (latest) latest.verdict = 'unjudged';
}
