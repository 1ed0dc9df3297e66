#!/usr/bin/env node
// The command's entry point. It is small, so that workers are starting while the rest is loaded.
import { join } from 'node:path';
import { startAhead } from '../engine/pool/start-worker';
import { requireBundle } from '../store/code-cache';
import type * as Command from './command';
import { finishInstall } from './finish-install';

const READS_AT_ONCE = ['report', 'top', 'export', 'sql', 'incidents', 'patterns', 'inspect'];

const root = join(__dirname, '..');
const args = process.argv.slice(2);

finishInstall(root);
// A wrong guess costs only time.
const isUsual = READS_AT_ONCE.includes(args[0]) && !args.some((arg) => /^--(?:spark|workers|help)/.test(arg));
if (isUsual) startAhead(root);
requireBundle<typeof Command>(root, 'command.js').runCommand(root, args);
