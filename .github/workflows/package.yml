name: Build and self-test on Windows and macOS

on:
  push:
    branches: [main]
  workflow_dispatch:

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: python packaging/build_app.py
      - run: python packaging/check_app.py
      - uses: actions/upload-artifact@v4
        with:
          name: RailPlanner-${{ matrix.os }}
          path: dist/RailPlanner-*
