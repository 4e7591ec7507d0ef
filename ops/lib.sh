# shellcheck shell=bash disable=SC2034
# Installs what is missing. Sourced by the other scripts, from the project's root.

BUILD_PACKAGES=(
    build-essential ca-certificates libclang-dev libpq-dev libssl-dev libxml2-dev libxmlsec1-dev pkg-config
    python3 python3-pip
)
TEST_PACKAGES=(
    apache2-bin caddy chromium libapache2-mod-auth-mellon libapache2-mod-auth-openidc libapache2-mod-shib nginx openssl
    iproute2 postgresql xmlsec1 python3-venv faketime curl php-cli php-mbstring php-xml prometheus simplesamlphp
    ldap-utils slapd samba-ad-dc samba-ad-provision samba-dsdb-modules
)
BENCH_PACKAGES=(ldap-utils nginx openssl php-cli php-fpm php-mbstring php-xml postgresql python3-venv simplesamlphp slapd)
TOOLS="$PWD/target/tools"

fail() {
    echo "error: $*" >&2
    exit 1
}

as_root() {
    if [ "$(id -u)" = 0 ]; then
        "$@"
    elif command -v sudo >/dev/null; then
        sudo "$@"
    else
        fail "there is no sudo; run this as root: $*"
    fi
}

# Takes Debian's names for the packages.
install_packages() {
    command -v cargo >/dev/null || fail "Rust is missing; install 1.95 or later with rustup"
    if ! command -v apt-get >/dev/null; then
        echo "This is not a Debian system, so nothing is installed for you." >&2
        echo "If the next steps fail, install your system's equivalents of: $*" >&2
        return
    fi
    local package missing=()
    for package in "$@"; do
        [ "$(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing ${missing[*]}" >&2
    as_root apt-get update -qq
    # The tests start their own servers, so the packages must not start theirs and fight over port 80.
    local policy=/usr/sbin/policy-rc.d ours=false status=0
    if [ ! -e $policy ]; then
        ours=true
        printf '#!/bin/sh\nexit 101\n' | as_root install -m 755 /dev/stdin $policy
    fi
    as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 || status=$?
    if $ours; then as_root rm $policy; fi
    return $status
}

# The test peers and linters, from PyPI and npm, under target/.
install_tools() {
    cat tests/peers/{requirements.txt,package.json} | cmp -s - "$TOOLS/installed" && return
    # Debian's npm conflicts with a Node.js from elsewhere, which brings its own.
    command -v npm >/dev/null || install_packages npm
    python3 -m venv --clear "$TOOLS"
    "$TOOLS/bin/pip" install --quiet --requirement tests/peers/requirements.txt
    cp tests/peers/package.json "$TOOLS"
    npm install --prefix "$TOOLS" --ignore-scripts --silent
    cat tests/peers/{requirements.txt,package.json} >"$TOOLS/installed"
}

# Sets RELEASE to the binary's path. Arguments go to Cargo.
build_release() {
    install_packages "${BUILD_PACKAGES[@]}"
    cargo build --locked --release "$@"
    RELEASE=$(cd "${CARGO_TARGET_DIR:-target}" && pwd)/release/placet
}

# A private server until the script ends. It listens on a socket in the folder CLUSTER, and on no port.
# Arguments are its options.
start_postgres() {
    POSTGRES_BIN=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1)
    [ -x "$POSTGRES_BIN/initdb" ] || POSTGRES_BIN=$(dirname "$(command -v initdb)")
    [ -x "$POSTGRES_BIN/initdb" ] || fail "PostgreSQL's initdb is missing"
    # On a disk, which /tmp need not be.
    CLUSTER=$(mktemp -d -p /var/tmp)
    [ "$(id -u)" != 0 ] || chown postgres "$CLUSTER"
    trap 'in_cluster pg_ctl stop -m immediate || true; rm -rf "$CLUSTER"' EXIT
    in_cluster initdb --username placet --auth trust --encoding UTF8 --no-sync
    in_cluster pg_ctl start --wait --log "$CLUSTER/log" -o "-k $CLUSTER -c listen_addresses= $*"
}

# PostgreSQL refuses to run as root.
in_cluster() {
    local owner=()
    [ "$(id -u)" != 0 ] || owner=(runuser -u postgres --)
    (cd "$CLUSTER" && "${owner[@]}" "$POSTGRES_BIN/$1" -D "$CLUSTER/data" "${@:2}" >/dev/null)
}
