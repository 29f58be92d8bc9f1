# shellcheck shell=bash
# Finds or installs what .ci/run and .ci/long need.

fail() {
  echo "$0: $1" >&2
  exit 1
}

install_tools() {
  local packages=() as_root=()
  command -v javac >/dev/null || packages+=(default-jdk-headless)
  command -v mvn >/dev/null || packages+=(maven)
  command -v shellcheck >/dev/null || packages+=(shellcheck)
  command -v chromium >/dev/null || command -v google-chrome >/dev/null || packages+=(chromium)
  command -v chromedriver >/dev/null || packages+=(chromium-driver)
  ((${#packages[@]} > 0)) || return 0
  command -v apt-get >/dev/null || fail "install these first: ${packages[*]}"
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --no-install-recommends "${packages[@]}"
}

major_version() {
  sed -n 's/^JAVA_VERSION="\([0-9]*\).*/\1/p' "$1/release"
}

default_jdk() {
  "${JAVA_HOME:+$JAVA_HOME/bin/}java" -XshowSettings:properties -version 2>&1 |
    sed -n 's/^ *java\.home = //p'
}

# Prints the home of a JDK of the given version: the one that JDK<version>_HOME names, one beside
# the default JDK, or else conda-forge's, which it installs in the user's cache.
jdk() {
  local version=$1 named=JDK$1_HOME home
  local cache=${XDG_CACHE_HOME:-$HOME/.cache}/optimist-stm/jdk$version
  if [[ -n ${!named:-} ]]; then
    [[ -x ${!named}/bin/java ]] || fail "$named is ${!named}, which has no bin/java"
    echo "${!named}"
    return
  fi
  for home in "$(dirname "$(default_jdk)")"/* "$cache/lib/jvm"; do
    if [[ -x $home/bin/javac && -f $home/release && $(major_version "$home") == "$version" ]]; then
      echo "$home"
      return
    fi
  done
  command -v micromamba >/dev/null ||
    fail "no JDK $version found; install one and set $named, or install micromamba"
  micromamba create -y -q -p "$cache" -c conda-forge "openjdk=$version" >&2 ||
    fail "micromamba could not install JDK $version"
  echo "$cache/lib/jvm"
}

# A plain `mvn verify` skips the browser's tests if there is no browser. Here they fail instead.
maven() {
  mvn -B --no-transfer-progress -Dtest.browser.required=true "$@"
}

# Runs the named end-to-end tests of some modules on a JDK. Further arguments go to Maven.
test_on() {
  echo "Testing $2 on $1"
  maven -pl "$2" -am -Dtest.java.home="$1" -Dit.test="$3" -Dfailsafe.failIfNoSpecifiedTests=false \
    "${@:4}" verify
}
