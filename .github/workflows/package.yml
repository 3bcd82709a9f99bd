# Compiles the addon for each platform and version of Node, and packs all of them into one tarball.
name: package

on:
  workflow_dispatch:
  push:
    tags: ['v*']

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  compile:
    strategy:
      fail-fast: false
      matrix:
        node: [20, 22, 24, 26]
        target:
          - { name: linux-x64-glibc, runner: ubuntu-24.04, libc: glibc }
          - { name: linux-arm64-glibc, runner: ubuntu-24.04-arm, libc: glibc }
          - { name: linux-x64-musl, runner: ubuntu-24.04, libc: musl }
          - { name: linux-arm64-musl, runner: ubuntu-24.04-arm, libc: musl }
          - { name: darwin-x64, runner: macos-15-intel }
          - { name: darwin-arm64, runner: macos-15 }
          - { name: win32-x64, runner: windows-2022 }
          - { name: win32-arm64, runner: windows-11-arm }
    runs-on: ${{ matrix.target.runner }}
    env:
      # A binary that cannot store and map is not shipped.
      BUILD: node scripts/setup.js && node test/package/smoke.js
    steps:
      - uses: actions/checkout@v7
      - if: matrix.target.libc != 'musl'
        uses: actions/setup-node@v6
        with:
          node-version: ${{ matrix.node }}
      - if: ${{ !matrix.target.libc }}
        run: sh -c "$BUILD"
      - if: matrix.target.libc == 'glibc'
        uses: mamba-org/setup-micromamba@v3
      # A binary needs at least the glibc that it was linked with, so the runner's will not do.
      - if: matrix.target.libc == 'glibc'
        run: npm run build:linux && node test/package/smoke.js
      - if: matrix.target.libc == 'musl'
        run: >
          docker run --rm -v "$PWD:/src" -w /src node:${{ matrix.node }}-alpine
          sh -c "apk add --no-cache g++ linux-headers make python3 && $BUILD"
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target.name }}-node-${{ matrix.node }}
          # One Node-API binary serves every version: the one compiled for the oldest.
          path: prebuilds/*/epserde-${{ matrix.node == 20 && '*' || 'v8-*' }}.node
          if-no-files-found: error

  pack:
    needs: compile
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: node scripts/setup.js --no-addon
      - uses: actions/download-artifact@v8
        with:
          path: prebuilds
          merge-multiple: true
      - run: node test/package/smoke.js
      # `prepare` would replace this platform's binaries with those of one version of Node.
      - run: npm pack --ignore-scripts
      - uses: actions/upload-artifact@v7
        with:
          name: tarball
          path: epserde-*.tgz
          if-no-files-found: error
