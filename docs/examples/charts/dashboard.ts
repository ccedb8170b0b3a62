import { dashboard, query, sql } from 'kirari';

export default dashboard({
  inputs: {},
  server: () => ({
    flowers: query(() => sql`SELECT * FROM iris`),
    species: query(() => sql`SELECT Species, avg("Petal.Length") AS mean FROM iris GROUP BY 1`),
    lengths: query(() => sql`SELECT floor("Petal.Length") AS bin, count(*) AS n FROM iris GROUP BY 1`),
  }),
});
