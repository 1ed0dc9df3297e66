// Drives the real window. Only the system's file dialogs, which no test can click, are answered for it.
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import AxeBuilder from '@axe-core/playwright';
import { expect, test as base } from '@playwright/test';
import type { ElectronApplication, JSHandle, Page } from '@playwright/test';
import type * as Electron from 'electron';
import { ensureSampleLogs } from '../../host/sample-log';
import { launchElectron, quitElectron } from './electron-app';
import { delayAnswers } from './slow-host';

export { expect };

const ROOT = join(__dirname, '..', '..');
const LATENCY = Number(process.env.LATENCY ?? 0);

export class Sluice {
  app: ElectronApplication;
  /** Electron's module, in the main process. */
  electron: JSHandle<typeof Electron>;
  page: Page;
  /** Beside the test's own variables. */
  env = {};
  readonly complaints: string[] = [];
  private running = false;

  constructor(readonly folder: string) {}

  get statePath() {
    return join(this.folder, 'profile', 'state.json');
  }

  /** Writes a file in this test's own folder, and gives its path. */
  write(name: string, content: string | Uint8Array) {
    const path = join(this.folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
    return path;
  }

  read(name: string) {
    return readFileSync(join(this.folder, name), 'utf8');
  }

  arguments(paths: string[], launch = {}) {
    const sandbox = process.getuid?.() === 0 || process.env.CI ? ['--no-sandbox'] : [];
    const profile = `--user-data-dir=${dirname(this.statePath)}`;
    return [ROOT, ...sandbox, profile, `--launch=${JSON.stringify(launch)}`, '--', ...paths];
  }

  async start(paths: string[] = [], launch = {}) {
    Object.assign(
      this,
      await launchElectron({ args: this.arguments(paths, launch), env: { ...process.env, ...this.env } }),
    );
    this.running = true;
    this.page = await this.app.firstWindow();
    this.page.on('pageerror', (error) => this.complaints.push(error.message));
    this.page.on('console', (message) => message.type() === 'error' && this.complaints.push(message.text()));
    if (LATENCY) await delayAnswers(this.electron, { millis: LATENCY });
    await this.resize(1440, 900);
    await this.page.locator('main').waitFor();
    return this.page;
  }

  /** Starts on a log, and waits until it has been read and drawn. */
  async open(path: string, launch = {}) {
    await this.start([path], launch);
    await this.settled();
    return this.page;
  }

  async settled() {
    await this.page.locator('.figures').waitFor();
    await expect(this.page.locator('[aria-busy=true], progress')).toHaveCount(0);
  }

  /** No query is answered until the steps are done. */
  async beforeAnyAnswer(steps: () => Promise<unknown>) {
    const hold = await delayAnswers(this.electron, { held: true });
    await steps();
    await hold.evaluate(({ release }) => release());
  }

  async quit() {
    if (!this.running) return;
    this.running = false;
    await quitElectron(this.app);
  }

  resize(width: number, height: number) {
    return this.electron.evaluate(
      ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0].setContentSize(size.width, size.height),
      { width, height },
    );
  }

  willPick(...filePaths: string[]) {
    return this.electron.evaluate(({ dialog }, filePaths) => {
      dialog.showOpenDialog = async () => ({ canceled: false, filePaths });
    }, filePaths);
  }

  willSaveAs(name: string) {
    return this.electron.evaluate(
      ({ dialog }, filePath) => {
        dialog.showSaveDialog = async () => ({ canceled: false, filePath });
      },
      join(this.folder, name),
    );
  }

  chooseFromMenu(id: string) {
    return this.electron.evaluate(
      ({ Menu }, id) => void Menu.getApplicationMenu().getMenuItemById(id).click(),
      id,
    );
  }

  clipboard() {
    return this.electron.evaluate(({ clipboard }) => clipboard.readText());
  }

  button(name: string | RegExp) {
    return this.page.getByRole('button', { name, exact: true });
  }

  figure(title: string) {
    return this.page.locator(`[data-figure="${title}"] b`);
  }

  facet(field: string) {
    return this.page.locator(`[data-facet="${field}"] .facet-value`);
  }

  chart(name: string) {
    return this.page.locator(`[data-chart="${name}"]`);
  }

  cells(column: string) {
    return this.page.locator(`.grid-row [data-column="${column}"]`);
  }

  heading(name: string) {
    return this.page.getByRole('columnheader', { name, exact: true });
  }

  get rows() {
    return this.page.locator('.grid-row');
  }

  get chips() {
    return this.page.locator('.chip');
  }

  get details() {
    return this.page.getByRole('complementary', { name: 'Details' });
  }

  get filterBox() {
    return this.page.getByRole('combobox', { name: 'Filter' });
  }

  async filter(text: string) {
    await this.filterBox.focus();
    await this.filterBox.fill(text);
    await this.filterBox.press('Enter');
    await this.filterBox.press('Escape');
  }

  /** Axe must find nothing serious. */
  async audit(screen: string, part = 'html') {
    const { page } = this;
    await page.locator(part).waitFor();
    // Electron cannot open the second page that axe would otherwise use.
    const axe = new AxeBuilder({ page })
      .setLegacyMode()
      .include(part)
      .options({ preload: false, resultTypes: ['violations'] });
    const serious = (await axe.analyze()).violations.filter(
      ({ impact }) => impact === 'serious' || impact === 'critical',
    );
    const found = serious.flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
    );
    expect.soft(found, screen).toEqual([]);
  }

  /** From and to are shares of the chart's width. */
  async brush(name: string, from: number, to: number) {
    const { x, y, width } = await this.chart(name).getByRole('slider').boundingBox();
    await this.page.mouse.move(x + width * from, y + 20);
    await this.page.mouse.down();
    await this.page.mouse.move(x + width * to, y + 20, { steps: 3 });
    await this.page.mouse.up();
  }
}

async function inTemporaryFolder(work: (folder: string) => Promise<void>) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'sluice-window-')));
  await work(folder).finally(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
}

/* eslint-disable no-empty-pattern -- Playwright reads a fixture's needs from this pattern */
export const test = base.extend<{ sluice: Sluice }, { sample: string }>({
  sample: [
    ({}, use) => inTemporaryFolder(async (folder) => use((await ensureSampleLogs(folder))[0])),
    { scope: 'worker' },
  ],
  sluice: ({}, use) =>
    inTemporaryFolder(async (folder) => {
      const sluice = new Sluice(folder);
      await use(sluice);
      await sluice.quit();
      expect(sluice.complaints, 'errors in the page').toEqual([]);
    }),
});
