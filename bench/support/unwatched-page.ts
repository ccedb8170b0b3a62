import type { Browser } from '@playwright/test';

export interface UnwatchedPage {
  /** Runs a function that uses nothing from around it, and awaits its result. */
  evaluate<Argument, Result>(
    work: (argument: Argument) => Result | Promise<Result>,
    argument: Argument,
  ): Promise<Result>;
  /** The text of the first element to match, once there is one. */
  textOf(selector: string): Promise<string>;
  /** Sends a command of the DevTools protocol. */
  send(method: string, params: object): Promise<unknown>;
  close(): Promise<void>;
}

interface Reply {
  id?: number;
  result?: unknown;
  error?: { message: string };
}

interface Evaluation {
  result: { value?: unknown; description?: string };
  exceptionDetails?: unknown;
}

async function textOnceThere(selector: string): Promise<string> {
  for (let tries = 0; tries < 600; tries++) {
    const element = document.querySelector(selector);
    if (element) return element.textContent;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  throw new Error(`Nothing matches ${selector}.`);
}

/**
 * Opens a page, with an empty cache, that Playwright does not attach to. Its own pages copy every WebSocket message
 * to it through the browser's main process, which costs about as much as receiving them does.
 */
export async function openUnwatchedPage(browser: Browser, url: string): Promise<UnwatchedPage> {
  const root = await browser.newBrowserCDPSession();
  const { browserContextId } = await root.send('Target.createBrowserContext');
  const size = { width: 1280, height: 1100 };
  const { targetId } = await root.send('Target.createTarget', {
    url: 'about:blank',
    browserContextId,
    ...size,
  });
  const { sessionId } = await root.send('Target.attachToTarget', { targetId, flatten: false });

  const awaited = new Map<number | undefined, (reply: Reply) => void>();
  root.on('Target.receivedMessageFromTarget', ({ message }) => {
    const reply = JSON.parse(message) as Reply;
    awaited.get(reply.id)?.(reply);
  });

  async function send(method: string, params: object) {
    const id = awaited.size + 1;
    const replied = new Promise<Reply>((resolve) => awaited.set(id, resolve));
    await root.send('Target.sendMessageToTarget', {
      sessionId,
      message: JSON.stringify({ id, method, params }),
    });
    const { result, error } = await replied;
    if (error) throw new Error(`${method} failed: ${error.message}`);
    return result;
  }

  async function evaluate<Argument, Result>(
    work: (argument: Argument) => Result | Promise<Result>,
    argument: Argument,
  ) {
    const expression = `(${String(work)})(${JSON.stringify(argument)})`;
    const options = { expression, awaitPromise: true, returnByValue: true };
    const { result, exceptionDetails } = (await send('Runtime.evaluate', options)) as Evaluation;
    if (exceptionDetails) throw new Error(result.description);
    return result.value as Result;
  }

  await send('Page.navigate', { url });
  return {
    send,
    evaluate,
    textOf: (selector) => evaluate(textOnceThere, selector),
    async close() {
      await root.send('Target.disposeBrowserContext', { browserContextId });
      await root.detach();
    },
  };
}
