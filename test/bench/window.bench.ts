// The window's part of the benchmark. Times are taken in the page, from the input event to the frame that shows its result.
import { execFileSync, spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '../window/sluice';

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function show(name, millis, limit) {
  const verdict = limit ? `target ${Math.round(limit)} ms: ${millis <= limit ? 'met' : 'MISSED'}` : '';
  console.log(`  ${name.padEnd(52)}${`${Math.round(millis)} ms`.padEnd(30)}${verdict}`.trimEnd());
}

/** From the next `event` until `ready` matches and nothing that matches `busy` is left. */
async function timed({ page }, event, act, { ready = '.figures', busy = '[aria-busy=true]' } = {}) {
  await page.evaluate(
    ({ event, ready, busy }) => {
      window.elapsed = new Promise((resolve) => {
        const start = ({ timeStamp }) => {
          const frame = () => {
            if (!document.querySelector(ready) || document.querySelector(busy)) requestAnimationFrame(frame);
            else resolve(performance.now() - timeStamp);
          };
          setTimeout(() => requestAnimationFrame(frame));
        };
        addEventListener(event, start, { once: true, capture: true });
      });
    },
    { event, ready, busy },
  );
  await act();
  return page.evaluate(() => window.elapsed);
}

async function filterTime(sluice, text) {
  for (let left = await sluice.chips.count(); left > 0; left--)
    await sluice.chips.first().getByRole('button').last().click();
  await sluice.settled();
  await sluice.filterBox.fill(text);
  await sluice.page.waitForTimeout(600);
  const millis = await timed(sluice, 'keydown', () => sluice.filterBox.press('Enter'));
  await sluice.filterBox.press('Escape');
  await expect(sluice.chips).not.toHaveCount(0);
  return millis;
}

/** Watches both processes until the returned function is called, which gives the longest task of each. */
async function watchTasks({ page, electron }) {
  await page.evaluate(() => {
    window.longest = 0;
    window.watcher = new PerformanceObserver((list) =>
      list.getEntries().forEach(({ duration }) => (window.longest = Math.max(window.longest, duration))),
    );
    window.watcher.observe({ type: 'longtask' });
  });
  await electron.evaluate(() => {
    let last = Date.now();
    globalThis.longest = 0;
    globalThis.watcher = setInterval(
      () => (globalThis.longest = Math.max(globalThis.longest, -last + (last = Date.now()))),
      1,
    );
  });
  return async () => ({
    renderer: await page.evaluate(() => (window.watcher.disconnect(), window.longest)),
    main: await electron.evaluate(() => (clearInterval(globalThis.watcher), globalThis.longest)),
  });
}

async function scroll(sluice, name, goesOn) {
  await sluice.rows.nth(5).hover();
  const stop = await watchTasks(sluice);
  for (let turn = 0; await goesOn(turn); turn++) {
    await sluice.page.mouse.wheel(0, 400);
    await sluice.page.waitForTimeout(30);
  }
  const { renderer, main } = await stop();
  show(`${name}: longest renderer task (0: none over 50)`, renderer, 50);
  show(`${name}: longest pause in main`, main, 50);
}

const FILTERS = [
  'is:error',
  'status:5xx',
  'path:/api/*',
  'client:10.0.0.0/12',
  'duration>100',
  'time:2026-03-02',
  'status:2xx',
  'method:GET',
];
const SEARCHES = ['checkout', 'post-77/', 'deadbeef', 'chunk-1003', 'no such text'];

for (const { path, answers } of JSON.parse(process.env.BENCH_LOGS ?? '[]')) {
  test(`${answers.entries} rows`, async ({ sluice }) => {
    const isSmall = answers.entries <= 3e6;
    console.log(`\n  ${answers.entries.toLocaleString('en-US')} rows`);
    execFileSync(process.execPath, ['out/main/cli.js', 'report', path]);
    sluice.env = { SLUICE_CACHE: join(sluice.folder, 'index') };
    const page = await sluice.start();
    await sluice.willPick(path);
    await page.waitForTimeout(1500);
    const open = () => sluice.button('Open files…').click();
    show(
      'open to first rows',
      await timed(sluice, 'click', open, { ready: '.grid-row [data-column="path"]', busy: 'none' }),
      300,
    );
    await scroll(sluice, 'loading', () => page.locator('progress').count());
    await expect(sluice.figure('Entries')).toHaveText(answers.entries.toLocaleString('en-US'));
    await expect(sluice.figure('Errors')).toHaveText(answers.errors.toLocaleString('en-US'));
    await sluice.settled();
    await scroll(sluice, 'loaded', (turn) => turn < 80);

    const sorts = [];
    for (let i = 0; i < 2; i++)
      sorts.push(await timed(sluice, 'click', () => sluice.heading('Duration').click()));
    show('sort by duration, the slower direction', Math.max(...sorts), 300);
    await sluice.heading('Duration').click();

    const filters = [];
    for (const text of FILTERS)
      show(`filter ${text}`, filters[filters.push(await filterTime(sluice, text)) - 1]);
    show('filter, median', median(filters), isSmall ? 90 : 200);
    show('filter, the slowest', Math.max(...filters), !isSmall && 500);

    const [ours, ripgrep] = [[], []];
    for (const text of SEARCHES) {
      ours.push(await filterTime(sluice, `"${text}"`));
      const began = performance.now();
      const { stdout, error } = spawnSync('rg', ['--count', '--ignore-case', '--fixed-strings', text, path], {
        encoding: 'utf8',
      });
      if (error) continue;
      ripgrep.push(performance.now() - began);
      await expect(sluice.figure('Entries')).toHaveText(Number(stdout).toLocaleString('en-US'));
    }
    if (ripgrep.length > 0) show('ripgrep, median', median(ripgrep));
    show('text search, median', median(ours), median(ripgrep) * 1.5);

    await sluice.filter('');
    const openWhole = async () => {
      await sluice.chooseFromMenu('close');
      await page.waitForTimeout(1500);
      return timed(sluice, 'click', open, {
        ready: '[data-facet] .facet-value',
        busy: '[aria-busy=true], progress',
      });
    };
    const again = await openWhole();
    await expect(sluice.figure('Entries')).toHaveText(answers.entries.toLocaleString('en-US'));
    rmSync(sluice.env.SLUICE_CACHE, { recursive: true });
    const first = await openWhole();
    show('first reading, until every panel is drawn', first);
    show('reopening, the same', again, !isSmall && first / 8);
  });
}

for (const { path, answers } of JSON.parse(process.env.BENCH_HUGE_LOGS ?? '[]')) {
  test('a log that is larger than memory', async ({ sluice }) => {
    const lap = async (name, steps) => {
      const began = performance.now();
      await steps();
      await expect(sluice.page.locator('[aria-busy=true], progress')).toHaveCount(0, SLOW);
      show(name, performance.now() - began);
    };
    const SLOW = { timeout: 500_000 };
    const shows = (count) => expect(sluice.figure('Entries')).toHaveText(count.toLocaleString('en-US'), SLOW);
    await lap('the window, reopening', async () => {
      await sluice.start([path], { options: { memory: 2e9 } });
      await shows(answers.entries);
    });
    await lap('to the last row', async () => {
      await sluice.page.getByRole('grid').press('End');
      await expect(
        sluice.page.locator(`[data-position="${answers.entries - 1}"] [data-column=path]`),
      ).toBeVisible(SLOW);
    });
    await lap('filter status:5xx', () => sluice.filter('status:5xx').then(() => shows(answers.errors)));
    const peak = await sluice.electron.evaluate(() => process.resourceUsage().maxRSS);
    console.log(`  ${'its peak'.padEnd(52)}${Math.round(peak / 1000)} MB`);
  });
}
