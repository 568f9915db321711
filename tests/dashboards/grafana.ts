/** What Grafana does to a dashboard's queries before InfluxDB sees them. */

export interface View {
  from: number;
  to: number;
  /** Milliseconds. */
  interval: number;
  /** A list is the choice of a variable that takes several values. */
  variables: Record<string, string | string[]>;
}

export function expand(query: string, { from, to, interval, variables }: View): string {
  const values = {
    timeFilter: `time >= ${from}ms and time <= ${to}ms`,
    __interval: interval % 1000 === 0 ? `${interval / 1000}s` : `${interval}ms`,
    __interval_ms: interval,
    __to: to,
    ...variables,
  };
  return query.replace(/\$(\w+)|\$\{(\w+)\}|\[\[(\w+)\]\]/g, (variable, ...names) => {
    const value = values[names.slice(0, 3).find(Boolean)];
    if (value === undefined) throw new Error(`${variable} is not a variable of the dashboard`);
    return Array.isArray(value)
      ? `(${value.map((each) => each.replace(/[\\^$*+?.()|[\]{}/]/g, '\\$&')).join('|')})`
      : value;
  });
}

/** Every query of a dashboard, by the name of its panel, `marks: NAME` or `variable: NAME`. */
export function queriesOf({ panels, annotations, templating }: any): Map<string, string[]> {
  const queries = new Map<string, string[]>();
  const add = (name: string, targets: { query: string }[]) => {
    if (queries.has(name)) throw new Error(`there are two of ${name}`);
    queries.set(
      name,
      targets.map(({ query }) => query),
    );
  };
  for (const panel of panels.flatMap((each) => [each, ...(each.panels ?? [])]))
    if (panel.targets) add(panel.title, panel.targets);
  for (const { name, target } of annotations?.list ?? []) add(`marks: ${name}`, [target]);
  for (const each of templating.list) if (each.type === 'query') add(`variable: ${each.name}`, [each]);
  return queries;
}
