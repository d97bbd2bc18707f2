name: Test, build and self-test on three systems, and release a tag

on:
  push:
    branches: [main]
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        # A Linux build runs on systems at least as new as the one that built it.
        os: [ubuntu-24.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: The tag names the version
        if: github.ref_type == 'tag'
        shell: bash
        run: grep -Fx "__version__ = \"${GITHUB_REF_NAME#v}\"" railplanner/__init__.py
      - run: python packaging/run_tests.py
      - if: runner.os == 'Windows'
        shell: bash
        run: |
          choco install nsis --yes --no-progress
          python packaging/build_app.py --installer
          python packaging/check_app.py
          .venv/Scripts/python packaging/check_installer.py
      - if: runner.os == 'Linux'
        run: |
          sudo apt-get update -qq
          sudo apt-get install -y -qq xvfb xauth binutils
          python packaging/build_app.py
          xvfb-run --auto-servernum --server-args="-screen 0 1366x768x24" python packaging/check_app.py
      - if: runner.os == 'macOS'
        run: |
          python packaging/build_app.py
          python packaging/check_app.py
      - uses: actions/upload-artifact@v7
        with:
          name: RailPlanner-${{ runner.os }}
          if-no-files-found: error
          path: |
            dist/RailPlanner-*
            dist/Setup-*

  release:
    if: github.ref_type == 'tag'
    needs: package
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          merge-multiple: true
      - run: sha256sum RailPlanner-* Setup-* >SHA256SUMS.txt
      - env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: >-
          gh release create "$GITHUB_REF_NAME" RailPlanner-* Setup-* SHA256SUMS.txt --verify-tag
          --title "RailPlanner ${GITHUB_REF_NAME#v}"
          --notes "docs/installing.md tells how to install each build. SHA256SUMS.txt has their checksums."
