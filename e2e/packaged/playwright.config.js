import base from '../../playwright.config.js';

export default {
  ...base,
  testDir: '.',
  testIgnore: [],
  globalSetup: '../support/global-setup.ts',
  outputDir: '../../test-results',
};
