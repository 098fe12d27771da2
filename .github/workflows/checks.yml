# This workflow has never been run. See "Other desktops" in docs/install.md.
name: Checks and desktop builds

on:
  push:
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  TRAWL_ELECTRON: official

defaults:
  run:
    shell: bash

jobs:
  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm

      - name: Prepare Linux
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb xauth xdotool fakeroot libgtk-3-0t64 libnss3 libasound2t64 libgbm1 fonts-dejavu-core
          # Chromium's sandbox needs user namespaces, which Ubuntu restricts.
          sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0

      - name: Lint, types and tests
        run: bash .ci/run

      # A failed test should not hide whether the build works.
      - name: Make the desktop build
        id: package
        if: ${{ !cancelled() }}
        run: npm run package
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: 'false'

      - name: Drive the desktop build
        if: ${{ !cancelled() && steps.package.outcome == 'success' }}
        run: npx playwright test --config e2e/packaged

      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() && steps.package.outcome == 'success' }}
        with:
          name: trawl-${{ runner.os }}
          path: |
            release/*.deb
            release/*.dmg
            release/*.exe
          if-no-files-found: error
