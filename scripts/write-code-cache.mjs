// Replaces the code caches of an earlier build. In a clone that is being installed, nothing is built yet.
import { existsSync, rmSync } from 'node:fs';

const writer = new URL('../out/main/write-code-cache.js', import.meta.url);

rmSync(new URL('../out/code-cache', import.meta.url), { recursive: true, force: true });
if (existsSync(writer)) await import(writer.href);
