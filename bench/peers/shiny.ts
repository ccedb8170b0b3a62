import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { installDebianPackages } from '../../scripts/lib/debian.js';

const PACKAGES = ['r-cran-shiny', 'r-cran-rsqlite'];

function shinyVersion(): string | undefined {
  const script = 'stopifnot(requireNamespace("RSQLite")); cat(format(packageVersion("shiny")))';
  const { status, stdout } = spawnSync('Rscript', ['-e', script], { encoding: 'utf8' });
  return status === 0 ? stdout : undefined;
}

/** Serves the Shiny iris app on loopback, installing R's packages if they are missing. */
export async function startShiny(database: string) {
  const version = shinyVersion() ?? ((await installDebianPackages(PACKAGES)) && shinyVersion());
  if (!version)
    throw new Error(`The peer needs R with shiny and RSQLite. Install ${PACKAGES.join(' and ')}.`);

  const child = spawn('Rscript', ['-e', 'shiny::runApp("bench/peers/shiny-iris", host = "127.0.0.1")'], {
    env: { ...process.env, IRIS_DATABASE: resolve(database) },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const exited = once(child, 'exit');
  const url = await new Promise<string>((found, failed) => {
    let output = '';
    child.stderr.on('data', (data: Buffer) => {
      output += data.toString();
      const address = /Listening on (\S+)\n/.exec(output)?.[1];
      if (address) found(address);
    });
    child.once('close', () => failed(new Error(`Shiny stopped:\n${output}`)));
  });
  return { url, version, stop: () => (child.kill(), exited) };
}
