import { testIrisOn } from './support/iris-on-server.ts';

testIrisOn('mysql');
