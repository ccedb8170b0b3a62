import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { freePort, isListening } from './workspace.js';

const PROGRAMS = ['/usr/sbin/munged', '/usr/sbin/slurmctld', '/usr/sbin/slurmd', '/usr/bin/sbatch'];
const JOBS_END_MS = 15_000;

const findNssWrapper = () =>
  readdirSync('/usr/lib')
    .map((folder) => `/usr/lib/${folder}/libnss_wrapper.so`)
    .find((file) => existsSync(file));

/** @type {import('./workspace.js').Service} */
export const slurm = {
  packages: ['slurmctld', 'slurmd', 'slurm-client', 'munge', 'libnss-wrapper'],
  isInstalled: () => PROGRAMS.every((program) => existsSync(program)) && !!findNssWrapper(),

  async start(workspace) {
    const { path } = workspace;
    writeFileSync(path('munge.key'), randomBytes(128), { mode: 0o600 });
    const mungeFiles = {
      socket: 'munge.socket',
      'key-file': 'munge.key',
      'pid-file': 'munge.pid',
      'seed-file': 'munge.seed',
    };
    workspace.daemon('/usr/sbin/munged', [
      '--foreground',
      ...Object.entries(mungeFiles).map(([option, file]) => `--${option}=${path(file)}`),
    ]);
    await workspace.waitFor('munged', () => existsSync(path('munge.socket')));

    const ports = { controller: await freePort(), node: await freePort() };
    for (const folder of ['state', 'spool']) mkdirSync(path(folder));
    writeFileSync(path('slurm.conf'), configuration(path, ports));
    const env = { SLURM_CONF: path('slurm.conf') };
    /** @type {(command: string, ...args: string[]) => Promise<string>} */
    const ask = (command, ...args) =>
      promisify(execFile)(command, args, { env: { ...process.env, ...env }, timeout: 5000 }).then(
        ({ stdout }) => stdout.trim(),
        () => '',
      );

    // Slurm listens either everywhere or at the address of the machine's name, so it is told that name is localhost.
    const onLoopback = { ...env, LD_PRELOAD: findNssWrapper() ?? '', NSS_WRAPPER_HOSTNAME: 'localhost' };
    workspace.daemon('/usr/sbin/slurmctld', ['-D'], { env: onLoopback });
    await workspace.waitFor('slurmctld', () => isListening(ports.controller));
    workspace.daemon('/usr/sbin/slurmd', ['-D', '-N', 'localhost'], { env: onLoopback });
    await workspace.waitFor(
      'slurmd',
      async () => (await ask('sinfo', '-h', '-p', 'main', '-o', '%t')) === 'idle',
    );

    return {
      env: { ...env, KIRARI_TEST_SLURM_PARTITION: 'main' },
      // Jobs would outlive the daemons.
      async stop() {
        await ask('scancel', '--me');
        const deadline = Date.now() + JOBS_END_MS;
        while ((await ask('squeue', '-h')) && Date.now() < deadline) await sleep(200);
        await workspace.stop();
      },
    };
  },
};

/**
 * @param {(name: string) => string} path
 * @param {{ controller: number, node: number }} ports
 */
function configuration(path, ports) {
  const { username } = userInfo();
  return `ClusterName=kirari
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=${ports.controller}
SlurmdPort=${ports.node}
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmUser=${username}
SlurmdUser=${username}
AuthInfo=socket=${path('munge.socket')}
StateSaveLocation=${path('state')}
SlurmdSpoolDir=${path('spool')}
SlurmctldPidFile=${path('slurmctld.pid')}
SlurmdPidFile=${path('slurmd.pid')}
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
KillWait=3
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
# The node claims more than the machine has, so that many jobs run at once.
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=32 RealMemory=64000
PartitionName=main Nodes=localhost Default=YES State=UP
# Takes jobs and never runs them.
PartitionName=stalled Nodes=localhost State=DOWN
`;
}
