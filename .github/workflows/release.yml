# Builds the sdist and one abi3 wheel for each platform, and installs and tries each.
# A tag that names the version, such as v0.1.0, also publishes them; PyPI must trust this workflow.
# This workflow has not been run yet.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  wheel:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-24.04, target: x86_64 }
          - { runner: ubuntu-24.04-arm, target: aarch64 }
          - { runner: macos-15-intel, target: x86_64 }
          - { runner: macos-15, target: aarch64 }
          - { runner: windows-latest, target: x64 }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: auto
          args: --release --locked --out dist
      - name: Solve an instance with the plain install, then test the wheel
        shell: bash
        run: |
          wheel=$(echo dist/*.whl)
          python .ci/check_archives.py "$wheel"
          python -m pip install "$wheel"
          nifsp solve ta051 --iterations 100
          python -m pip install "${wheel}[dev]"
          python -m pytest
      - uses: actions/upload-artifact@v6
        with:
          name: dist-${{ matrix.runner }}
          path: dist

  sdist:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out dist
      - name: Check the tag against the version
        if: github.ref_type == 'tag'
        run: |
          if [ ! -f "dist/nifsp_rs-${GITHUB_REF_NAME#v}.tar.gz" ]; then
            echo "::error::the tag $GITHUB_REF_NAME does not name the version of $(ls dist)"
            exit 1
          fi
      - uses: actions/setup-python@v6
        with:
          python-version: "3.10" # The oldest that is declared.
      - name: Install the sdist, and use it outside the checkout
        run: |
          python .ci/check_archives.py dist/*.tar.gz
          python -m pip install dist/*.tar.gz
          cd "$RUNNER_TEMP"
          nifsp solve ta051 --iterations 100 --output plan.html
          nifsp batch ta001 --algorithms neh
      - uses: actions/upload-artifact@v6
        with:
          name: dist-source
          path: dist

  publish:
    if: github.ref_type == 'tag'
    needs: [wheel, sdist]
    runs-on: ubuntu-24.04
    environment: pypi
    permissions:
      id-token: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          pattern: dist-*
          merge-multiple: true
          path: dist
      - uses: pypa/gh-action-pypi-publish@release/v1
