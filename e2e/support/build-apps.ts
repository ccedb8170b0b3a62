import { ensurePagesBuilt } from '../../scripts/lib/build-pages.js';
import { prepareCheckout } from '../../scripts/lib/prepare-checkout.js';

export default async function buildApps() {
  await prepareCheckout();
  await ensurePagesBuilt('e2e/fixture');
}
