import { ActionTable } from './action-table.tsx';
import { ui, useAction } from './bound.ts';
import { formatDuration } from './format-duration.ts';

export function TaskList() {
  const cancel = useAction('cancelTask');
  return (
    <ActionTable
      label="Tasks"
      rows={ui.useOutput('tasks').value}
      empty="No task is running."
      columns={{
        Task: (row) => row.task,
        State: (row) => (row.running ? 'Running' : 'Queued'),
        Time: (row) => formatDuration(row.seconds),
        Dashboard: (row) => row.dashboard,
        User: (row) => row.user,
        Session: (row) => <code>{row.session}</code>,
      }}
      action={({ id, task, session }) => (
        <button
          type="button"
          className="k-button"
          aria-label={`Cancel ${task} in session ${session}`}
          onClick={() => cancel(id)}
        >
          Cancel
        </button>
      )}
    />
  );
}
