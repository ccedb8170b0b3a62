import { KirariError } from '../../../protocol/errors.ts';
import type { CommandOptions } from './command.ts';
import { recordReference } from './reference.ts';
import { formatReport } from './report.ts';
import { runLoad } from './run-load.ts';
import { findTarget, linksOn } from './target.ts';

export async function loadtest(url: string, options: CommandOptions): Promise<void> {
  const { sessions, scenarios, seed, skip = [], header, json } = options;
  const patience = { timeoutMs: options.timeout * 1000, settleMs: options.settle * 1000 };
  const target = await findTarget(url, header);

  console.error(`Recording the answers of a lone visitor to ${target.dashboard}.`);
  const reference = await recordReference(target, { ...patience, scenarios, seed, skip }).catch(
    async (error: unknown) => {
      if (!(error instanceof KirariError && error.message.startsWith('There is no dashboard'))) throw error;
      const links = (await linksOn(url, header)).map((link) => `\n  ${link}`).join('');
      throw new KirariError(
        'usage',
        `There is no dashboard at ${target.dashboard}. Give the address of a dashboard's page.` +
          (links && ` This page links to:${links}`),
      );
    },
  );

  console.error(`Running ${sessions} sessions for ${options.rampUp + options.duration} s.`);
  const report = await runLoad(target, reference, {
    ...patience,
    sessions,
    seed,
    durationMs: options.duration * 1000,
    rampUpMs: options.rampUp * 1000,
    thinkMs: options.think * 1000,
  });
  console.log(json ? JSON.stringify(report, null, 2) : formatReport(report));
  if (!report.passed) process.exitCode = 1;
}
