# shellcheck shell=bash disable=SC2034
# The Debian packages that each job needs, and how the missing ones get installed.

build_packages=(gcc libc6-dev meson ninja-build pkg-config gettext appstream libglib2.0-dev-bin libxml2-utils
  libgtk-4-dev libadwaita-1-dev libjansson-dev libxml2-dev libgsl-dev libpng-dev libpango1.0-dev librsvg2-dev
  libfontconfig-dev libfreetype-dev libpoppler-glib-dev desktop-file-utils shared-mime-info gtk-update-icon-cache
  adwaita-icon-theme librsvg2-common fonts-cantarell)
test_packages=(python3-pytest python3-numpy python3-pil python3-ezdxf xvfb xdotool openbox xclip locales x11-xkb-utils dbus at-spi2-core python3-pyatspi
  librsvg2-bin fonts-dejavu-core poppler-utils ghostscript man-db bash-completion webp-pixbuf-loader)
deb_packages=(build-essential dpkg-dev debhelper)
ci_packages=(git xz-utils clang libclang-rt-dev clang-format clang-tidy shellcheck flake8 mypy
  python3-scipy python3-shapely python3-svgelements)

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

need() {
  local package missing=()
  if ! command -v dpkg-query >/dev/null; then
    echo "Not a Debian system, so nothing is installed. The equivalents of these are needed: $*" >&2
    return
  fi
  for package in "$@"; do
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  echo "Installing missing packages: ${missing[*]}" >&2
  as_root apt-get update -qq >&2
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}" >&2
}

# configure SOURCE FOLDER [MESON OPTIONS]. It says nothing unless it fails.
configure() {
  local log
  [ -f "$2/build.ninja" ] || log=$(meson setup "${@:3}" "$2" "$1" 2>&1) || { echo "$log" >&2; return 1; }
}
