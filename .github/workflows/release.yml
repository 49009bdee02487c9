# Builds the archive and the wheel on each system and tries the wheel there. A tag also gets a draft release with them.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # A Linux build needs a glibc as new as its builder's, and Z3's own for ARM needs 2.38.
        runner: [ubuntu-22.04, ubuntu-24.04-arm, macos-15, macos-15-intel, windows-2022]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: rustup update stable && rustup default stable
      - run: python -m pip install wheel
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y patchelf
      - run: release/build.sh dist
      - name: Verify a right and a wrong program with the wheel, and no other Z3
        run: |
          rm -rf "$HOME/.local/share/ferritic-z3" "${LOCALAPPDATA:-$HOME}/ferritic-z3"
          python -m pip install --no-index dist/*.whl
          ferritic examples/InsertionSort.scala
          status=0
          ferritic examples/Average.scala >report.txt || status=$?
          test "$status" = 1 && grep 'confirmed by running it' report.txt
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runner }}
          path: dist

  draft:
    if: github.ref_type == 'tag'
    needs: build
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --generate-notes dist/*
        env:
          GH_TOKEN: ${{ github.token }}
