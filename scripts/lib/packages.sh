# shellcheck shell=bash
# Debian packages, and the choice of PostgreSQL installation.

package_installed() {
  [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed ]]
}

apt_get() {
  quietly as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get --yes --no-install-recommends --no-upgrade -o DPkg::Lock::Timeout=300 "$@" </dev/null
}

# Installs those of the packages that are missing.
install_packages() {
  command -v apt-get >/dev/null || return 0
  local package missing=()
  for package in "$@"; do
    package_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  note "Installing ${missing[*]}"
  apt_get update || note "Some package lists are out of date; trying with those at hand"
  if [[ " ${missing[*]}" == *" postgresql-"[0-9]* ]]; then
    install_without_cluster "${missing[@]}"
  else
    apt_get install "${missing[@]}"
  fi || die "could not install ${missing[*]}"
}

# A server package makes and starts a cluster when it is installed, unless it is told otherwise.
install_without_cluster() (
  local override=/etc/postgresql-common/createcluster.d/pg_paths.conf
  trap 'as_root rm -f "$override"' EXIT
  as_root install -D -m 644 /dev/stdin "$override" <<<'create_main_cluster = false'
  apt_get install "$@"
)

# The major version of $PG_CONFIG, else of the newest server installed, else the distribution's.
postgres_version() {
  local servers=(/usr/lib/postgresql/*/bin/postgres)
  if [[ -n ${PG_CONFIG:-} ]]; then
    "$PG_CONFIG" --version | sed -E 's/^PostgreSQL ([0-9]+).*/\1/'
  elif [[ -x ${servers[0]:-} ]]; then
    printf '%s\n' "${servers[@]}" | cut -d/ -f5 | sort -n | tail -n 1
  else
    command -v apt-get >/dev/null || die "set PG_CONFIG to the pg_config of your PostgreSQL"
    apt_get update || true
    apt-cache depends postgresql | sed -nE 's/.*Depends: postgresql-([0-9]+)$/\1/p' | grep -m 1 .
  fi
}

# Installs what it takes to build and run the extension, and any packages given. Sets PG_CONFIG and
# PG_MAJOR, and puts that installation's programs first on the path.
require_postgres() {
  PG_MAJOR=$(postgres_version) || die "could not find a PostgreSQL to build for"
  local packages=(g++ make libboost-dev tao-pegtl-dev "$@")
  if [[ -z ${PG_CONFIG:-} || $("$PG_CONFIG" --bindir) == /usr/lib/postgresql/* ]]; then
    packages+=("postgresql-$PG_MAJOR" "postgresql-server-dev-$PG_MAJOR")
  fi
  install_packages "${packages[@]}"

  PG_CONFIG=$(realpath "$(command -v "${PG_CONFIG:-/usr/lib/postgresql/$PG_MAJOR/bin/pg_config}")")
  PATH=$("$PG_CONFIG" --bindir):$PATH
  export PG_CONFIG PG_MAJOR PATH
}

# The same, with what the CMake build needs.
require_test_tools() {
  require_postgres cmake libpq-dev libgtest-dev libgmock-dev librapidcheck-dev zlib1g-dev "$@"
}
