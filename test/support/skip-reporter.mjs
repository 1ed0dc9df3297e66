/** Lists each skipped test with its reason. Vitest's default reporter only counts them. */
export default class SkipReporter {
  onInit(vitest) {
    this.vitest = vitest;
  }

  onTestRunEnd(modules) {
    // A test that `-t` leaves out counts as skipped too.
    const isFiltered = Boolean(this.vitest.config.testNamePattern);
    for (const module of modules) {
      for (const test of module.children.allTests('skipped')) {
        const reason = test.result().note ?? (isFiltered ? null : 'no reason given');
        if (reason)
          this.vitest.logger.log(`SKIPPED ${module.relativeModuleId} > ${test.fullName}: ${reason}`);
      }
    }
  }
}
