import { dashboard, extendedTask, input, observeEvent, query, reactive, sql, type Range } from 'kirari';

/** Nearly all delays lie in this range, so the slider and the histogram stop there and fold in the rest. */
const DELAY = { min: -60, max: 180, step: 5 };

interface Filter {
  distance: Range;
  delay: Range;
  origin: string | null;
}

function matchingFlights({ distance: [near, far], delay: [early, late], origin }: Filter) {
  return sql`flights WHERE distance BETWEEN ${near} AND ${far}
    ${early > DELAY.min ? sql`AND delay >= ${early}` : sql``}
    ${late < DELAY.max ? sql`AND delay <= ${late}` : sql``}
    ${origin === null ? sql`` : sql`AND origin = ${origin}`}`;
}

export default dashboard({
  inputs: {
    distance: input.range({ min: 0, max: 5000, step: 50 }),
    delay: input.range(DELAY),
    origin: input.select({ optional: true }),
    run: input.button(),
  },
  tasks: {
    origins: ({ db }) =>
      db.query<{ value: string; label: string }>(
        sql`SELECT origin AS value, origin || ' · ' || name AS label FROM origins ORDER BY origin`,
      ),
    // `db.query` answers in one piece, so a chart is never drawn from half of its groups.
    daily: ({ db }, filter: Filter) =>
      // The data ends with a handful of flights at midnight on 1 July, too few for a day's mean.
      db.query(sql`
        SELECT substr(date, 1, 10) AS day, avg(delay) AS delay
        FROM ${matchingFlights(filter)} AND date < '2001-07-01' GROUP BY 1 ORDER BY 1`),
    delays: ({ db }, filter: Filter) =>
      db.query(sql`
        SELECT floor(max(${DELAY.min}, min(delay, ${DELAY.max})) / 10.0) * 10 AS delay, count(*) AS flights
        FROM ${matchingFlights(filter)} GROUP BY 1 ORDER BY 1`),
    airports: ({ db }, filter: Filter) =>
      db.query(sql`
        SELECT ${sql.id(filter.origin === null ? 'origin' : 'destination')} AS airport, count(*) AS flights
        FROM ${matchingFlights(filter)} GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 8`),
    flights: ({ db }, filter: Filter) => db.streamArrow(sql`SELECT * FROM ${matchingFlights(filter)}`),
  },
  server({ input, tasks }) {
    const origins = query(() => tasks.origins());
    input.origin.configure(() => ({ choices: origins() }));

    const filter = reactive(() => ({
      distance: input.distance(),
      delay: input.delay(),
      origin: input.origin(),
    }));

    const search = extendedTask(tasks.flights, { button: input.run });
    observeEvent(input.run, () => search.invoke(filter()));

    // Each query is one scan, and they take turns in the worker: the quickest come first.
    return {
      headline: query(
        () => sql`
          SELECT count(*) AS flights, avg(delay) AS meanDelay, sum(delay) AS totalDelay, avg(delay >= 15) AS late
          FROM ${matchingFlights(filter())}`,
      ),
      daily: query(() => tasks.daily(filter())),
      delays: query(() => tasks.delays(filter())),
      airports: query(() => tasks.airports(filter())),
      rows: search.result,
    };
  },
});
