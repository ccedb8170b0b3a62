import { dashboard } from '../session/dashboard.ts';
import { explorerTasks } from './tasks.ts';

/** What a session's worker imports: the tasks, without the schemas that only the web server needs. */
export default dashboard({ tasks: explorerTasks, server: () => ({}) });
