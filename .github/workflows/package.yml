name: Test, build and self-test on Windows and macOS

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    env:
      PYTHONUTF8: "1"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: python packaging/run_tests.py
      - if: runner.os == 'Windows'
        run: |
          choco install innosetup --yes --no-progress
          python packaging/build_app.py --installer
      - if: runner.os != 'Windows'
        run: python packaging/build_app.py
      - name: Self-test, which prints its error if it fails
        run: python packaging/check_app.py
      - uses: actions/upload-artifact@v4
        with:
          name: RailPlanner-${{ matrix.os }}
          path: |
            dist/RailPlanner-*
            dist/Setup-*
