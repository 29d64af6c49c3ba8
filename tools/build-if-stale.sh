# shellcheck shell=sh disable=SC2154
# Shared by ./rubric and examples/run, which set $root to the checkout.

# build_if_stale MODULE PRODUCT... sets $built to a folder with up-to-date copies of the module's products.
# They are copies so that another build never rewrites a jar under a running program.
build_if_stale() {
    module=$1
    shift
    launchers=$root/target/launchers
    current=$launchers/${module##*/}
    is_fresh || (build "$@") || exit 3
    built=$current
}

# Folders count too, since removing a file changes only its folder.
is_fresh() {
    [ -e "$current/started" ] && [ -z "$(
        cd "$root" && find pom.xml "$module/pom.xml" "$module/src/main" \
            extension/*/pom.xml extension/*/src/main tools/*/pom.xml tools/*/src/main \
            liquibase-diff/pom.xml liquibase-diff/src/main -newer "$current/started" 2>/dev/null
    )" ]
}

build() {
    if ! mkdir -p "$launchers" 2>/dev/null || [ ! -w "$launchers" ]; then
        echo "error: $module must be built, but $launchers cannot be written; run this once as the checkout's owner" >&2
        return 1
    fi
    take_lock
    if is_fresh; then
        return 0
    fi
    echo "Building $module. The first time, this downloads Maven and the libraries." >&2
    next=$current.$$
    rm -rf "$next" && mkdir "$next" && touch "$next/started" || return 1
    if ! (cd "$root" && ./mvnw -B -q -Dquick -Dmaven.test.skip -pl "$module" -am package) \
        </dev/null >"$next/build.log" 2>&1 9>&-; then
        tail -n 40 "$next/build.log" >&2
        echo "error: $module did not build; it needs a JDK, version 17 or later" >&2
        rm -rf "$next"
        return 1
    fi
    for product; do
        cp -R "$root/$module/$product" "$next/" || return 1
    done
    # The build before the last is kept for programs that are still starting from it.
    previous=$(readlink "$current" || true)
    ln -sfn "${next##*/}" "$current" || return 1
    for old in "$current".*; do
        [ "$old" = "$next" ] || [ "${old##*/}" = "$previous" ] || rm -rf "$old"
    done
}

# One build at a time. The system drops an flock when its holder dies; without one, a link names the holder.
take_lock() {
    if command -v flock >/dev/null; then
        exec 9>"$launchers/lock"
        flock -n 9 || { echo "Waiting for another build." >&2 && flock 9; }
        return
    fi
    until ln -s "$$" "$launchers/holder" 2>/dev/null; do
        holder=$(readlink "$launchers/holder") || continue
        if ps -p "$holder" >/dev/null 2>&1; then sleep 1; else rm -f "$launchers/holder"; fi
    done
    trap 'rm -f "$launchers/holder"' EXIT
}
