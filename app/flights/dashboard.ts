import { crossfilter, dashboard, extendedTask, input, observeEvent, query, sql, type Sql } from 'kirari';

/** Nearly all delays lie in this range, so the slider and the histogram stop there and fold in the rest. */
const DELAY = { min: -60, max: 180, step: 10 };
const hour = sql`CAST(substr(date, 12, 2) AS INTEGER)`;
const flights = { count: '*' };

export default dashboard({
  inputs: {
    distance: input.range({ min: 0, max: 5000, step: 100 }),
    delay: input.range(DELAY),
    hour: input.range({ min: 0, max: 23 }),
    origin: input.select({ optional: true }),
    run: input.button(),
  },
  tasks: {
    origins: ({ db }) =>
      db.query<{ value: string; label: string }>(
        sql`SELECT origin AS value, origin || ' · ' || name AS label FROM origins ORDER BY origin`,
      ),
    list: ({ db }, statement: Sql) => db.streamArrow(statement),
  },
  server({ input, tasks }) {
    const origins = query(() => tasks.origins(), { cache: true });
    input.origin.configure(() => ({ choices: origins() }));

    const { views, rows } = crossfilter({
      from: 'flights',
      filters: {
        distance: { by: 'distance', input: input.distance },
        delay: { by: 'delay', input: input.delay, openEnds: true },
        hour: { by: hour, input: input.hour },
        origin: { by: 'origin', input: input.origin },
      },
      views: {
        headline: {
          measures: {
            flights,
            meanDelay: { mean: 'delay' },
            totalDelay: { sum: 'delay' },
            late: { mean: sql`delay >= 15` },
          },
        },
        delays: {
          groupBy: { delay: sql`floor(max(${DELAY.min}, min(delay, ${DELAY.max - 1})) / 10.0) * 10` },
          measures: { flights },
          except: 'delay',
        },
        distances: {
          groupBy: { distance: sql`distance / 100 * 100` },
          measures: { flights },
          except: 'distance',
        },
        hours: { groupBy: { hour }, measures: { flights }, except: 'hour' },
        origins: {
          groupBy: { origin: 'origin' },
          measures: { flights },
          except: 'origin',
          orderBy: '-flights',
          limit: 8,
        },
      },
    });

    const search = extendedTask(tasks.list, { button: input.run });
    observeEvent(input.run, () => search.invoke(rows()));

    return { ...views, rows: search.result };
  },
});
