import { readFileSync } from 'node:fs';
import type { Player } from '../../server/cli/loadtest/player.ts';
import { pick, seededRandom } from '../../server/cli/loadtest/random-values.ts';

/**
 * Every second, kills a random worker and cuts a random socket. An iris query is too short for chance to hit it
 * often, so each second one more fault is aimed at the next press: a kill and a cut by turns.
 */
export function startFaults(serverPid: number, players: readonly Player[]) {
  const random = seededRandom(0);
  const counts = { kills: 0, cuts: 0 };
  let aimed: ((player: Player, button: string) => void) | undefined;
  let second = 0;

  const kill = (pid: number | null) => signalChild(serverPid, pid, 'SIGKILL') && counts.kills++;
  const cut = (player: Player) => {
    player.cut();
    counts.cuts++;
  };
  const killDuringTask = (player: Player, button: string) => {
    const pid = player.workerPid;
    // Paused, so that it cannot finish before the server says that the task is running.
    if (!signalChild(serverPid, pid, 'SIGSTOP')) return;
    const finish = () => kill(pid);
    void player.until(() => player.buttons[button]?.busy, 2000).then(finish, finish);
  };

  for (const player of players) {
    player.onPress = (button) => {
      aimed?.(player, button);
      aimed = undefined;
    };
  }
  const timer = setInterval(() => {
    const online = players.filter((player) => player.online);
    kill(
      pick(
        online.flatMap(({ workerPid }) => workerPid ?? []),
        random,
      ) ?? null,
    );
    const unlucky = pick(online, random);
    if (unlucky) cut(unlucky);
    aimed = second++ % 2 === 0 ? killDuringTask : cut;
  }, 1000);
  return { counts, stop: () => clearInterval(timer) };
}

/** Only ever signals a child of `parent`. Linux only. */
function signalChild(parent: number, pid: number | null, signal: NodeJS.Signals): boolean {
  try {
    if (!pid || !readFileSync(`/proc/${pid}/status`, 'utf8').includes(`\nPPid:\t${parent}\n`)) return false;
    return process.kill(pid, signal);
  } catch {
    return false;
  }
}
