import { expect, test } from 'vitest';
import { SluiceError } from '../../../core/api/errors';
import { JobQueue } from '../../../engine/pool/job-queue';
import type { Job } from '../../../engine/pool/job-queue';

const job = (more: Partial<Job> = {}): Job =>
  ({ name: 'parse', args: [], bytes: 1000, retried: false, resolve() {}, reject() {}, ...more }) as Job;

function batchesOf(jobs: Job[], workers = 1): Job[][] {
  const queue = new JobQueue();
  const batches: Job[][] = [];
  for (const each of jobs) queue.add(each);
  while (queue.hasWork()) batches.push(queue.take(workers));
  return batches;
}

const many = (count: number, more?: Partial<Job>): Job[] => Array.from({ length: count }, () => job(more));
const lengths = (batches: Job[][]): number[] => batches.map(({ length }) => length);

test('batches of small jobs grow from one, and leave the other workers their share', () => {
  expect(lengths(batchesOf(many(10)))).toEqual([1, 2, 3, 4]);
  expect(lengths(batchesOf(many(10), 2))).toEqual([1, 2, 3, 2, 1, 1]);
});

test('a batch holds only so much text', () => {
  expect(lengths(batchesOf(many(7, { bytes: 2 ** 20 })))).toEqual([1, 2, 2, 2]);
});

test.each([
  ['is large', { bytes: undefined }],
  ['has a time limit', { timeout: { error: new SluiceError('input', 'It hung.'), retry: true } }],
  ['is being tried again', { retried: true }],
  ['can be cancelled by itself', { signal: new AbortController().signal }],
])('a job that %s runs alone', (_, more) => {
  const odd = job(more);
  const batches = batchesOf([...many(4), odd, ...many(4)]);
  expect(batches.find((batch) => batch.includes(odd))).toHaveLength(1);
});

test('rows on screen go before waiting batches', () => {
  const display = job({ name: 'display', bytes: undefined });
  expect(batchesOf([...many(4), display])[0]).toEqual([display]);
});
