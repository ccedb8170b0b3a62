import { expect, type Page } from '@playwright/test';

/** Moves a slider's thumb with the arrow keys. */
export async function slideTo(page: Page, name: string, target: number) {
  const thumb = page.getByRole('slider', { name, exact: true });
  const value = async () => Number(await thumb.getAttribute('aria-valuenow'));
  const direction = Math.sign(target - (await value()));
  await thumb.focus();
  while (direction * (target - (await value())) > 0) {
    await page.keyboard.press(direction > 0 ? 'ArrowRight' : 'ArrowLeft');
  }
  await expect(thumb).toHaveAttribute('aria-valuenow', String(target));
}

export const expectRows = (page: Page, count: number) =>
  expect(page.getByRole('grid')).toHaveAttribute('aria-rowcount', String(count + 1));
