import type { AdminDashboard } from '../../protocol/admin.ts';
import { bind } from '../bind.ts';

export const ui = bind<AdminDashboard>();

/** Gives a function that presses `button` for one session or task. */
export function useAction(button: 'cancelTask' | 'endSession'): (id: string) => void {
  const { setValue } = ui.useInput('target');
  const { press } = ui.useButton(button);
  return (id) => {
    setValue(id);
    press();
  };
}
