name: test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    name: PostgreSQL ${{ matrix.postgres }}
    runs-on: ubuntu-latest
    container:
      image: debian:${{ matrix.debian }}
      # Tests that kill a server need its processes to be reaped.
      options: --init
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        include:
          - { postgres: 15, debian: bookworm, command: .ci/run }
          # The linters' rules are those of bookworm's versions.
          - { postgres: 17, debian: trixie, command: WERROR=1 scripts/test }
          - { postgres: 18, debian: forky, command: WERROR=1 scripts/test }
    steps:
      - uses: actions/checkout@v4
      - run: ${{ matrix.command }}
