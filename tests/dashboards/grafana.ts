/** What Grafana does to a dashboard's queries before InfluxDB sees them. */

export interface View {
  from: number;
  to: number;
  interval: string;
  run: string;
}

export function expand(query: string, view: View): string {
  const values: Record<string, string> = {
    timeFilter: `time >= ${view.from}ms and time <= ${view.to}ms`,
    __interval: view.interval,
    run: view.run,
  };
  return query.replace(/\$(\w+)/g, (variable, name) => {
    if (!(name in values)) throw new Error(`${variable} is not a variable of the dashboard`);
    return values[name];
  });
}

interface Target {
  query: string;
  alias?: string;
}

interface Queried {
  panels: { title: string; targets?: Target[] }[];
  annotations: { list: { name: string; target: Target }[] };
  templating: { list: { type: string; name: string; query: string }[] };
}

/** Every query of a dashboard's JSON, by the name of its panel, `marks: NAME` or `variable: NAME`. */
export function queriesOf(json: string): Map<string, Target[]> {
  const { panels, annotations, templating }: Queried = JSON.parse(json);
  const queries = new Map<string, Target[]>();
  for (const { title, targets } of panels) if (targets) queries.set(title, targets);
  for (const { name, target } of annotations.list) queries.set(`marks: ${name}`, [target]);
  for (const { type, name, query } of templating.list) {
    if (type === 'query') queries.set(`variable: ${name}`, [{ query }]);
  }
  return queries;
}
