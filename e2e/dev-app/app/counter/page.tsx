import { bind, Page } from 'kirari/react';
import type counter from './dashboard.ts';

const ui = bind<typeof counter>();

export default function Counter() {
  return (
    <ui.Session>
      <Page title="Counter">
        <ui.TextInput input="word" label="Word" />
        <ui.TaskButton input="go">Shout</ui.TaskButton>
        <ui.Text output="summary" />
        <ui.Text output="shouted" />
        <ui.Table output="rows" />
        <ui.WorkerPid />
      </Page>
    </ui.Session>
  );
}
