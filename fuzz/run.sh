#!/usr/bin/env bash
# Fuzzes one target on one core, starting from the programs in the tests: fuzz/run.sh TARGET SECONDS [LIBFUZZER OPTIONS]
set -euo pipefail
cd "$(dirname "$0")/.."
target=$1 seconds=$2
shift 2
out=target/fuzz
host=$(rustc --print host-tuple)

# With --target, the build scripts are not instrumented.
coverage=(level=4 inline-8bit-counters pc-table trace-compares)
RUSTFLAGS="-Cpasses=sancov-module ${coverage[*]/#/-Cllvm-args=-sanitizer-coverage-}" \
  cargo build --release --manifest-path fuzz/Cargo.toml --target "$host" --target-dir $out --bin "$target"

corpus=$out/corpus/$target
mkdir -p "$corpus" $out/findings
if [ "$target" = core_text ]; then extension=fr; else extension=scala; fi
find tests frontend/tests examples -name "*.$extension" -size -3000c -exec cp -f {} "$corpus" \;

# In its fork mode, libFuzzer goes on after a finding.
ulimit -s 65000
"$out/$host/release/$target" "$corpus" -fork=1 -ignore_crashes=1 -max_total_time="$seconds" -max_len=3000 -timeout=20 \
  -artifact_prefix="$out/findings/$target-" "$@"
