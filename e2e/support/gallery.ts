import type { Page } from '@playwright/test';
import { expect } from './test.ts';

/** The fixture app's /gallery page, once its first query has been answered. */
export async function openGallery(page: Page, server: { url: string }, fragment = '') {
  await page.goto(`${server.url}/gallery${fragment}`);
  const output = (id: string) => page.locator(`[data-output="${id}"] > .k-output-body`);
  const read = async (id: string) => JSON.parse(await output(id).innerText());
  let readings = 0;
  const gallery = {
    choice: output('choice'),
    towns: page.getByRole('combobox', { name: 'Towns' }),
    count: page.getByRole('spinbutton', { name: 'Count' }),
    species: page.getByRole('combobox', { name: 'Species' }),
    notices: page.locator('.k-toast'),
    tab: (name: string) => page.getByRole('tab', { name }),
    expectOnServer: (values: Record<string, unknown>) =>
      expect.poll(() => read('values')).toMatchObject(values),
    /** Every value that the server has had, up to now. */
    async history() {
      const at = String(++readings);
      await page.getByRole('textbox', { name: 'Name' }).fill(at);
      await expect.poll(() => read('history')).toMatchObject({ at });
      return read('history');
    },
  };
  await expect(gallery.choice).toContainText('Run');
  return gallery;
}
