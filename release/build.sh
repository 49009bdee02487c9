#!/usr/bin/env bash
# Builds a relocatable archive and a wheel for this machine, each with Z3 inside, and prints their paths.
#
# usage: release/build.sh OUTPUT_FOLDER [BINARY]
# It needs Python's `wheel`; on Linux also patchelf and objdump, on macOS Xcode's tools, and on Windows Git's bash.
# Without BINARY, it builds this checkout with cargo.
set -euo pipefail

mkdir -p "${1:?usage: release/build.sh OUTPUT_FOLDER [BINARY]}"
output=$(cd "$1" && pwd -P)
root=$(cd "$(dirname "$0")/.." && pwd -P)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

machine=$(uname -m)
tree=$work/tree
case $(uname -s) in
  Linux) system=linux program=ferritic ;;
  Darwin) system=macos program=ferritic ;;
  MINGW* | MSYS*) system=windows program=ferritic.exe ;;
  *) echo "release/build.sh knows only Linux, macOS and Windows" >&2 && exit 2 ;;
esac
binary=$tree/bin/$program

# Each of these puts Z3 where the binary finds it relative to itself, in the archive and under pip's prefix alike. Each
# also sets the wheel's platform, which promises no older system than the two files ask for.
add_z3_on_linux() {
  local z3 glibc
  z3=$(ldd "$binary" | sed -n 's/^.*libz3.* => \(.*\) (0x.*$/\1/p')
  install -D "$z3" "$tree/lib/ferritic/$(patchelf --print-needed "$binary" | grep '^libz3')"
  strip "$binary"
  patchelf --set-rpath "\$ORIGIN/../lib/ferritic" "$binary"
  glibc=$(objdump -p "$binary" "$z3" | grep -o 'GLIBC_[0-9]*\.[0-9]*' | sort -V | tail -n 1)
  glibc=${glibc#GLIBC_}
  platform=manylinux_${glibc/./_}_$machine
}

add_z3_on_macos() {
  local folder z3 oldest
  folder=$(otool -l "$binary" | sed -n 's/^ *path \(.*\) (offset [0-9]*)$/\1/p' | sed -n 1p)
  z3=$folder/$(otool -L "$binary" | sed -n 's|^.*@rpath/\(libz3[^ ]*\) .*$|\1|p')
  mkdir -p "$tree/lib/ferritic"
  cp "$z3" "$tree/lib/ferritic"
  install_name_tool -rpath "$folder" @executable_path/../lib/ferritic "$binary"
  # The change has broken the linker's signature, and with none the system does not run it.
  codesign --force --sign - "$binary"
  oldest=$(otool -l "$binary" "$z3" | sed -n 's/^ *minos \([0-9]*\)\..*$/\1/p' | sort -n | tail -n 1)
  platform=macosx_${oldest}_0_$machine
}

add_z3_on_windows() {
  local z3
  z3=$(find "$(cygpath "${FERRITIC_Z3_DIR:-$LOCALAPPDATA/ferritic-z3}")" -name libz3.dll | sort -V | tail -n 1)
  cp "$(dirname "${z3:?found no libz3.dll}")"/*.dll "$tree/bin"
  platform=win_${machine/x86_64/amd64}
}

if [ $# -lt 2 ]; then
  cargo install --locked --path "$root" --root "$work"
fi
mkdir -p "$tree/bin" "$tree/share/doc/ferritic"
cp "${2:-$work/bin/$program}" "$binary"
"add_z3_on_$system"
version=$("$binary" --version | cut -d' ' -f2)

cp -R "$root"/{README.md,LICENSE,NOTICE,release/Z3-LICENSE,docs} "$tree/share/doc/ferritic"
"$binary" man "$tree/share/man/man1"
for completion in bash:bash-completion/completions/ferritic zsh:zsh/site-functions/_ferritic \
  fish:fish/vendor_completions.d/ferritic.fish; do
  file=$tree/share/${completion#*:}
  mkdir -p "$(dirname "$file")"
  "$binary" completions "${completion%%:*}" >"$file"
done

name=ferritic-$version-$machine-$system
mv "$tree" "$work/$name"
if [ "$system" = windows ]; then
  archive=$output/$name.zip
  python -m zipfile --create "$archive" "$work/$name"
else
  archive=$output/$name.tar.gz
  tar -C "$work" --owner=0 --group=0 -czf "$archive" "$name"
fi

tag=py3-none-$platform
package=$work/wheel/ferritic-$version
mkdir -p "$package.data" "$package.dist-info"
mv "$work/$name/bin" "$package.data/scripts"
mv "$work/$name" "$package.data/data"
cat >"$package.dist-info/METADATA" <<EOF
Metadata-Version: 2.1
Name: ferritic
Version: $version
Summary: Proves Scala programs correct and terminating, or shows an input that breaks them
License: Apache-2.0 AND MIT
EOF
cat >"$package.dist-info/WHEEL" <<EOF
Wheel-Version: 1.0
Generator: ferritic
Root-Is-Purelib: false
Tag: $tag
EOF
wheel pack --dest-dir "$output" "$work/wheel" >&2

printf '%s\n' "$archive" "$output/ferritic-$version-$tag.whl"
