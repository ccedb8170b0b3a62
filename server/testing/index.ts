export { type TestDashboard, testDashboard } from './test-dashboard.ts';
