import { mountPage } from '../standalone/mount-page.ts';
import { AdminPage } from './admin-page.tsx';

mountPage(<AdminPage />);
