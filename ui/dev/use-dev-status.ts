import { useEffect, useState } from 'react';
import { DEV_PATH, DEV_SESSION_HEADER, type DevStatus } from '../../protocol/dev.ts';
import type { SessionClient } from '../client/session-client.ts';
import { BASE_PATH } from '../client/transport.ts';

const POLL_MS = 400;

/**
 * Asks the development server how things stand, and starts an ended session again once its code has changed.
 * It polls because it must work when there is no session, and so no socket.
 */
export function useDevStatus(
  client: SessionClient,
  route: string,
  withGraph: boolean,
): DevStatus | undefined {
  const [status, setStatus] = useState<DevStatus>();
  useEffect(() => {
    const leaving = new AbortController();
    let timer: ReturnType<typeof setTimeout>;
    let last: { text: string; version: number } | undefined;

    async function ask() {
      const response = await fetch(`${BASE_PATH}${DEV_PATH}?dashboard=${encodeURIComponent(route)}`, {
        headers: withGraph && client.token ? { [DEV_SESSION_HEADER]: client.token } : {},
        signal: leaving.signal,
      });
      const text = await response.text();
      if (!response.ok || text === last?.text) return;
      const next = JSON.parse(text) as DevStatus;
      if (last && last.version !== next.version && client.view.get().status === 'ended') client.restart();
      last = { text, version: next.version };
      setStatus(next);
    }
    async function poll() {
      // While the server is away, the session already says so.
      if (!last || !document.hidden) await ask().catch(() => {});
      if (!leaving.signal.aborted) timer = setTimeout(poll, POLL_MS);
    }

    void poll();
    return () => {
      leaving.abort();
      clearTimeout(timer);
    };
  }, [client, route, withGraph]);
  return status;
}
