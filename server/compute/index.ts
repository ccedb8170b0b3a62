export { KirariError } from '../../protocol/errors.ts';
export { registerSerializer } from '../../protocol/serializers.ts';
export type { TaskContext } from '../../workers/task-context.ts';
export type { DaemonsOptions } from './daemons-options.ts';
export { type Daemons, daemons } from './daemons.ts';
export type { Job } from './job.ts';
export { progressBar } from './progress-bar.ts';
export { asCompleted, race } from './race.ts';
