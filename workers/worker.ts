// The entry point of every worker thread. It only loads the rest, from the code cache if there is one.
import { workerData } from 'node:worker_threads';
import { requireBundle } from '../store/code-cache';
import type { WorkerSetup } from './setup';

requireBundle((workerData as WorkerSetup).root, 'serve-tasks.js');
