import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { KirariError } from '../../protocol/errors.ts';
import { compileModules } from '../compute/compile-modules.ts';
import { type Config, parseConfig } from '../config.ts';
import { isDashboard } from '../session/dashboard.ts';
import type { LoadedDashboard } from '../session/session-environment.ts';

export interface App {
  config: Config;
  dashboards: LoadedDashboard[];
}

const CONFIG_FILE = 'kirari.config.ts';

/** Compiles the config and every `dashboard.ts` of the app into `outdir`, and imports them. */
export async function loadApp(root: string, outdir: string, configFile?: string): Promise<App> {
  const sources = findDashboards(root);
  const configSource = configFile ?? join(root, CONFIG_FILE);
  const hasConfig = statSync(configSource, { throwIfNoEntry: false })?.isFile();
  if (configFile && !hasConfig) {
    throw new KirariError(
      'config',
      `There is no config file at ${configFile}. Correct --config or KIRARI_CONFIG.`,
    );
  }
  await compileModules({
    outdir,
    entryPoints: [
      ...sources.map(({ file }, index) => ({ in: file, out: `dashboard-${index}` })),
      ...(hasConfig ? [{ in: configSource, out: 'config' }] : []),
    ],
  });

  const urlOf = (name: string) => pathToFileURL(join(outdir, `${name}.mjs`)).href;
  const defaultExport = async (url: string) => ((await import(url)) as { default?: unknown }).default;
  const config = parseConfig(hasConfig ? await defaultExport(urlOf('config')) : {});
  const dashboards: LoadedDashboard[] = [];
  for (const [index, { file, route }] of sources.entries()) {
    const module = urlOf(`dashboard-${index}`);
    const dashboard = await defaultExport(module);
    if (!isDashboard(dashboard)) {
      throw new KirariError(
        'usage',
        `${file} exports no dashboard. Write: export default dashboard({ ... }).`,
      );
    }
    dashboards.push({ route, dashboard, module });
  }
  return { config, dashboards };
}

/** The dashboard for a page's path. As in Next, a plain folder name wins over a `[parameter]`. */
export function findDashboard(dashboards: LoadedDashboard[], path: string): LoadedDashboard | undefined {
  const wanted = segmentsOf(path);
  const matches = (route: string) => {
    const segments = segmentsOf(route);
    return (
      segments.length === wanted.length &&
      segments.every(
        (segment, index) => segment.startsWith('[') || [segment, encodeURI(segment)].includes(wanted[index]!),
      )
    );
  };
  const parameters = ({ route }: LoadedDashboard) => route.split('[').length;
  return dashboards.filter(({ route }) => matches(route)).sort((a, b) => parameters(a) - parameters(b))[0];
}

function segmentsOf(path: string): string[] {
  return path.split('/').filter(Boolean);
}

function findDashboards(root: string): { file: string; route: string }[] {
  const app = [join(root, 'app'), join(root, 'src', 'app')].find((folder) => existsSync(folder));
  if (!app)
    throw new KirariError('config', `There is no app folder in ${root}. Run this in your app's folder.`);
  return readdirSync(app, { recursive: true, encoding: 'utf8' })
    .filter((file) => basename(file) === 'dashboard.ts')
    .sort()
    .map((file) => {
      // Next leaves (group) folders out of the path.
      const folders = dirname(file)
        .split(sep)
        .filter((folder) => folder !== '.' && !folder.startsWith('('));
      return { file: join(app, file), route: `/${folders.join('/')}` };
    });
}
