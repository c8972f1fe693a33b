name: Test and build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-latest]
        # Python 3.11 gets PuLP 3, and later ones get PuLP 4.
        python: ["3.11", "3.13"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - if: runner.os == 'Linux' && matrix.python == '3.11'
        run: python run.py lint
      - run: python run.py test

  build:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Build and self-test
        if: runner.os != 'Linux'
        run: python packaging/build.py --self-test
      - name: Build and self-test on a virtual screen
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y xvfb xauth libcups2
          xvfb-run -a -s "-screen 0 1366x768x24" python packaging/build.py --self-test
      - name: Make the installer, install it and self-test that
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $PSNativeCommandUseErrorActionPreference = $true
          $compiler = "${env:ProgramFiles(x86)}\Inno Setup 6\ISCC.exe"
          if (-not (Test-Path $compiler)) { choco install innosetup --yes --no-progress }
          & $compiler /Q packaging\quayplan.iss
          $setup = (Get-Item dist\quayplan-*-setup.exe).FullName
          Start-Process $setup -ArgumentList /VERYSILENT, /SUPPRESSMSGBOXES -Wait
          Get-Item HKCU:\Software\Classes\.quayplan
          & "$env:LOCALAPPDATA\Programs\Quayplan\quayplan-cli.exe" self-test
      - uses: actions/upload-artifact@v6
        with:
          name: quayplan-${{ runner.os }}
          path: dist/quayplan-*
          if-no-files-found: error
