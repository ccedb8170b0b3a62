const LOG_STEPS = 4;

/**
 * Rewrites one line on a terminal, and writes a few whole lines to a log.
 * @param {string} label
 * @param {{ isTTY?: boolean, write(text: string): unknown }} output
 * @returns {(done: number, total: number) => void}
 */
export function progressReporter(label, output) {
  let loggedStep = -1;
  return (done, total) => {
    const percent = Math.floor((100 * done) / total);
    const line = `${label}: ${percent}% of ${total.toLocaleString('en-US')} rows`;
    const step = Math.floor((LOG_STEPS * done) / total);
    if (output.isTTY) output.write(`\r${line}${done === total ? '\n' : ''}`);
    else if (step > loggedStep) output.write(`${line}\n`);
    loggedStep = step;
  };
}
