# A tag such as v0.2.0 publishes. A run that is started by hand only builds and checks.
name: Release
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
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - run: rustup update stable
      - name: The tag names the version
        if: github.event_name == 'push'
        run: test "v$(cargo pkgid popmatch | sed 's/.*[#@]//')" = "$GITHUB_REF_NAME"
      - run: cargo test --locked --workspace
      - run: cargo xtask release

  command-and-wheel:
    strategy:
      matrix:
        include:
          # The command needs a C library as new as its builder's, so these are the older images.
          - { os: ubuntu-22.04, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-22.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-15-intel, target: x86_64-apple-darwin }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    env:
      TARGET: ${{ matrix.target }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: rustup update stable
      - name: Build the command, and solve the example with it
        run: |
          cargo install --locked --path crates/popmatch --root installed
          installed/bin/popmatch solve crates/popmatch/examples/labs.json
          cp LICENSE installed/bin
          mkdir command
          tar -czf "command/popmatch-$TARGET.tar.gz" -C installed/bin .
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: auto
          args: --release --manifest-path crates/popmatch-python/Cargo.toml --out wheel --target-dir target/wheel
      - name: Solve the example with the wheel
        run: |
          python -m pip install wheel/*.whl
          python -m popmatch solve crates/popmatch/examples/labs.json
      - uses: actions/upload-artifact@v4
        with:
          name: download-${{ matrix.target }}
          path: command
      - uses: actions/upload-artifact@v4
        with:
          name: python-${{ matrix.target }}
          path: wheel

  # Both are the same for every system.
  page-and-source:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable && rustup target add wasm32-unknown-unknown
      - run: cargo xtask web -o popmatch.html
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --manifest-path crates/popmatch-python/Cargo.toml --out source
      - uses: actions/upload-artifact@v4
        with:
          name: download-page
          path: popmatch.html
      - uses: actions/upload-artifact@v4
        with:
          name: python-source
          path: source

  publish-crates:
    if: github.event_name == 'push'
    needs: [check, command-and-wheel, page-and-source]
    runs-on: ubuntu-latest
    environment: release
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable
      # Cargo uploads each crate after those that it depends on.
      - run: cargo publish --locked --workspace
        env:
          CARGO_REGISTRY_TOKEN: ${{ secrets.CARGO_REGISTRY_TOKEN }}

  publish-python:
    needs: publish-crates
    runs-on: ubuntu-latest
    environment: release
    permissions:
      id-token: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: python-*
          merge-multiple: true
          path: dist
      - uses: pypa/gh-action-pypi-publish@release/v1

  publish-downloads:
    needs: publish-crates
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: download-*
          merge-multiple: true
          path: downloads
      - run: gh release create "$GITHUB_REF_NAME" downloads/* --repo "$GITHUB_REPOSITORY" --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
