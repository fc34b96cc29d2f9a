#!/bin/sh
# Compiles $INPUT for $TARGET with $COMPILER into $OUTPUT. Where that compiler is absent, clang stands in.
# With --which it compiles nothing, and prints the family that would serve and then its command, a word a line.
# truelayout itself chooses the compiler, so this script only has to find truelayout, and it may be copied anywhere.
# docs/compilers.md lists the variables that steer the choice.
set -eu
case $0 in
*/*) folder=${0%/*} ;;
*) folder=. ;;
esac

run_if_present() {
  program=$1
  shift
  [ ! -f "$program" ] || exec "${TRUELAYOUT_NODE:-node}" "$program" compiler-script "$@"
}

# The script is in its own package, or else truelayout has started it and has said where it is.
run_if_present "$folder/bin/truelayout.cjs" "$@"
run_if_present "${TRUELAYOUT_BIN-}" "$@"

# A copy that is run by hand looks where Node would look for the package, and then on the PATH.
folder=$(CDPATH='' cd "$folder/" && pwd -P)
while :; do
  run_if_present "$folder/node_modules/truelayout/bin/truelayout.cjs" "$@"
  [ -n "$folder" ] || break
  folder=${folder%/*}
done
! command -v truelayout >/dev/null || exec truelayout compiler-script "$@"
echo "compiler.sh: cannot find truelayout. Install it, or set TRUELAYOUT_BIN to its bin/truelayout.cjs." >&2
exit 127
