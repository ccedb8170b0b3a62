import { dashboard } from 'kirari';

export default dashboard({ server: () => ({ answer: () => 42 }) });
