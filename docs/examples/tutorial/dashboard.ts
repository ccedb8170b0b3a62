import { dashboard, download, extendedTask, input, observeEvent, query, sql } from 'kirari';
import { shuffleTest } from './shuffle-test.ts';

export default dashboard({
  inputs: {
    first: input.select({ choices: ['setosa', 'versicolor', 'virginica'], value: 'versicolor' }),
    second: input.select(),
    run: input.button(),
  },
  tasks: {
    async otherSpecies({ db }, first: string) {
      const rows = await db.query<{ Species: string }>(
        sql`SELECT DISTINCT Species FROM iris WHERE Species <> ${first} ORDER BY 1`,
      );
      return rows.map((row) => row.Species);
    },
    shuffleTest,
  },
  server({ input, tasks }) {
    const others = query(() => tasks.otherSpecies(input.first()));
    input.second.configure(() => ({ choices: others() }));

    const chosen = () => sql`SELECT * FROM iris WHERE Species IN (${input.first()}, ${input.second()})`;

    const comparison = extendedTask(tasks.shuffleTest, { button: input.run });
    observeEvent(input.run, () => comparison.invoke({ first: input.first(), second: input.second() }));

    return {
      flowers: query(chosen),
      verdict: comparison.result,
      file: download(chosen, { filename: () => `${input.first()}-${input.second()}` }),
    };
  },
});
