import { mountPage } from '../standalone/mount-page.ts';
import { ExplorerPage } from './explorer-page.tsx';

mountPage(<ExplorerPage />);
