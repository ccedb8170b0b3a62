import { testExplorerOn } from './support/explorer-on-server.ts';

testExplorerOn('postgres');
