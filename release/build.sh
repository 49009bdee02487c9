#!/usr/bin/env bash
# Builds a relocatable archive and a wheel for this machine's Linux, each with Z3 inside, and prints their paths.
#
# usage: release/build.sh OUTPUT_FOLDER [BINARY]
# It needs patchelf, objdump and Python's `wheel`. Without BINARY, it builds this checkout with cargo.
set -euo pipefail

mkdir -p "${1:?usage: release/build.sh OUTPUT_FOLDER [BINARY]}"
output=$(realpath "$1")
root=$(realpath "$(dirname "$0")/..")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

binary=${2:-$work/bin/ferritic}
if [ $# -lt 2 ]; then
  cargo install --locked --path "$root" --root "$work"
fi
version=$("$binary" --version | cut -d' ' -f2)
machine=$(uname -m)

# The tree of an installation. The binary finds Z3 relative to itself, in the archive and under pip's prefix alike.
name=ferritic-$version-$machine-linux
tree=$work/$name
z3_name=$(patchelf --print-needed "$binary" | grep '^libz3')
z3=$(ldd "$binary" | sed -n 's/^.*libz3.* => \(.*\) (0x.*$/\1/p')
install -D -s "$binary" "$tree/bin/ferritic"
install -D "$z3" "$tree/lib/ferritic/$z3_name"
patchelf --set-rpath "\$ORIGIN/../lib/ferritic" "$tree/bin/ferritic"
install -D -m 644 -t "$tree/share/doc/ferritic" "$root"/{README.md,LICENSE,NOTICE,release/Z3-LICENSE}
cp -r "$root/docs" "$tree/share/doc/ferritic"
"$binary" man "$tree/share/man/man1"
for completion in bash:bash-completion/completions/ferritic zsh:zsh/site-functions/_ferritic \
  fish:fish/vendor_completions.d/ferritic.fish; do
  "$binary" completions "${completion%%:*}" | install -D -m 644 /dev/stdin "$tree/share/${completion#*:}"
done
tar -C "$work" --owner=0 --group=0 -czf "$output/$name.tar.gz" "$name"

# The wheel's tag promises no older C library than the two files ask for.
glibc=$(objdump -p "$tree/bin/ferritic" "$z3" | grep -o 'GLIBC_[0-9]*\.[0-9]*' | sort -V | tail -n 1)
glibc=${glibc#GLIBC_}
tag=py3-none-manylinux_${glibc/./_}_$machine
package=$work/wheel/ferritic-$version
mkdir -p "$package.data" "$package.dist-info"
mv "$tree/bin" "$package.data/scripts"
mv "$tree" "$package.data/data"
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

printf '%s\n' "$output/$name.tar.gz" "$output/ferritic-$version-$tag.whl"
