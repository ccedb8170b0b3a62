import { z } from 'zod';

const id = z.string().max(200);
const count = z.int().min(0);
const ids = z.array(id).max(1000);

export const helloSchema = z.object({
  protocol: z.number(),
  dashboard: z.string().max(2000),
  token: z.string().max(200).optional(),
  inputs: z.record(id, z.unknown()),
  visible: ids,
  results: z.record(id, count),
});

export const eventSchemas = {
  input: z.object({ seq: count, id, value: z.unknown() }),
  press: z.object({ seq: count, id }),
  cancel: z.object({ id }),
  download: z.object({ output: id, format: z.enum(['csv', 'arrow']) }),
  visible: z.object({ outputs: ids }),
  ack: z.object({ result: id, count }),
};
