const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Cleanup can block for ever on a pipe that nobody reads. */
const CLEANUP_TIMEOUT_MILLIS = 3000;

/**
 * Cleans up on Ctrl+C and the like, then dies of that signal, as a shell expects. A repeated signal, which npm
 * sends, does not cut the cleanup short. Gives a function that stops listening.
 */
export function onInterrupt(cleanUp: (signal: NodeJS.Signals) => Promise<unknown>): () => void {
  let isCleaningUp = false;
  const release = (): void => SIGNALS.forEach((signal) => process.off(signal, listener));
  function listener(signal: NodeJS.Signals): void {
    if (isCleaningUp) return;
    isCleaningUp = true;
    const die = (): void => {
      release();
      process.kill(process.pid, process.platform === 'win32' ? 'SIGINT' : signal);
    };
    setTimeout(die, CLEANUP_TIMEOUT_MILLIS);
    cleanUp(signal).then(die, die);
  }
  for (const signal of SIGNALS) process.on(signal, listener);
  return release;
}
