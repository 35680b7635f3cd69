name: Test and build

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  versions:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { python: "3.11", command: test-oldest }
          - { python: "3.15", command: test }
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - name: Install Qt's system libraries
        working-directory: packaging
        run: sudo python3 -B -c "import system_packages as s; s.provide(s.missing_for_qt())"
      - name: Test on the oldest libraries, or on the newest Python
        run: python packaging/bootstrap.py ${{ matrix.command }}

  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A Linux bundle runs on systems as new as the one that built it, so this is not the latest.
          - { os: ubuntu-22.04, python: .venv/bin/python, bundle: uavplanner, program: uavplanner }
          - { os: windows-latest, python: .venv/Scripts/python, bundle: uavplanner, program: uavplanner.exe }
          - { os: macos-latest, python: .venv/bin/python, bundle: uavplanner.app, program: Contents/MacOS/uavplanner }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      - name: Install Qt's system libraries and an X server
        if: runner.os == 'Linux'
        working-directory: packaging
        run: |
          sudo python3 -B -c "import system_packages as s; s.provide(s.missing_for_qt())"
          sudo apt-get update
          sudo apt-get install --yes xvfb xdotool
      - name: Lint, test and check the wheel
        run: bash .ci/run
      - name: Build the bundle
        run: python packaging/bootstrap.py bundle
      - name: Try the bundle
        run: ${{ matrix.python }} packaging/check_program.py dist/${{ matrix.bundle }}/${{ matrix.program }}
      - name: Pack the bundle
        # An artifact alone would lose links and permissions.
        run: tar -czf uavplanner-${{ runner.os }}.tar.gz -C dist ${{ matrix.bundle }}
      - uses: actions/upload-artifact@v4
        with:
          name: uavplanner-${{ runner.os }}
          path: uavplanner-${{ runner.os }}.tar.gz
