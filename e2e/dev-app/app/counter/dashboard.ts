import { dashboard, extendedTask, input, observeEvent, query, reactive, sql } from 'kirari';
import { scale } from './scale.ts';

export default dashboard({
  inputs: { word: input.text(), go: input.button() },
  tasks: {
    shout: (_context, word: string) => `${word}!`,
  },
  server({ input, tasks }) {
    const size = reactive(() => scale(input.word().length));
    const shouting = extendedTask(tasks.shout, { button: input.go });
    observeEvent(input.go, () => shouting.invoke(input.word()));
    const lookup = query(() => sql`SELECT ${size()} AS n`);
    return {
      summary: () => `size ${size()}, presses ${input.go()}`,
      shouted: shouting.result,
      rows: lookup,
    };
  },
});
