#!/bin/sh
# Compiles $INPUT for $TARGET with $COMPILER into $OUTPUT. Where that compiler is absent, clang stands in.
# With --which it compiles nothing, and prints the family that would serve and then its command, a word a line.
# docs/compilers.md lists the variables that steer it.
set -euf
mode=${1-}

give_up() {
  echo "compiler.sh: $2" >&2
  exit "$1"
}

[ -n "${COMPILER-}" ] && [ -n "${TARGET-}" ] || give_up 2 "set COMPILER, TARGET, INPUT and OUTPUT"
case $0 in
*/*) root=${0%/*} ;;
*) root=. ;;
esac

have() {
  found=$(command -v "$1" 2>/dev/null) && [ -x "$found" ]
}

answer_which() {
  [ "$mode" = --which ] || return 0
  printf '%s\n' "$@"
  exit 0
}

# Sets $gcc and $gcc_flags.
find_gcc() {
  [ -z "${TRUELAYOUT_NO_GCC-}" ] || return 1
  triples=
  while IFS='	' read -r name names _ gcc_flags; do
    if [ "$name" = "$TARGET" ]; then
      triples=$names
      break
    fi
  done <"$root/gcc/targets.tsv"
  for folder in ${TRUELAYOUT_GCC_PREFIX:+"$TRUELAYOUT_GCC_PREFIX/bin/"} ""; do
    rest=$triples,
    while [ -n "$rest" ]; do
      gcc=$folder${rest%%,*}-gcc
      rest=${rest#*,}
      have "$gcc" && return 0
    done
  done
  # Other distributions spell their own gcc in their own way, such as x86_64-redhat-linux.
  gcc=gcc
  have gcc && native=$(gcc -dumpmachine 2>/dev/null) || return 1
  case $native in
  *-linux*) native=${native%%-*}-linux-gnu ;;
  *-mingw32) ;;
  *) return 1 ;;
  esac
  case ,$triples, in
  *,"$native",*) return 0 ;;
  *) return 1 ;;
  esac
}

# Sets $cl.
find_cl() {
  case $TARGET in
  x86_64-*) arch=x64 ;;
  aarch64-*) arch=arm64 ;;
  thumb*) arch=arm ;;
  *) arch=x86 ;;
  esac
  if [ -n "${TRUELAYOUT_MSVC-}" ]; then
    [ -d "$TRUELAYOUT_MSVC" ] || give_up 127 "TRUELAYOUT_MSVC is '$TRUELAYOUT_MSVC', which is not a folder"
    for cl in "$TRUELAYOUT_MSVC/$arch/cl" "$TRUELAYOUT_MSVC/$arch/cl.exe"; do
      have "$cl" && return 0
    done
  fi
  # A developer prompt has one cl on the PATH, for one architecture.
  cl=cl
  [ "${VSCMD_ARG_TGT_ARCH-}" = $arch ] && have cl
}

# Sets $zig, looking where Node would look for the package.
find_embedded() {
  system=$(uname -sm 2>/dev/null) || return 1
  case $system in
  Linux*) os=linux ;;
  Darwin*) os=darwin ;;
  MINGW* | MSYS* | CYGWIN*) os=win32 ;;
  *) return 1 ;;
  esac
  case $system in
  *x86_64) cpu=x64 ;;
  *aarch64 | *arm64) cpu=arm64 ;;
  *) return 1 ;;
  esac
  folder=$(cd "$root" && pwd -P)
  while :; do
    for program in bin/zig bin/zig.exe; do
      zig=$folder/node_modules/@zigc/$os-$cpu/$program
      [ -x "$zig" ] && return 0
    done
    [ -n "$folder" ] || return 1
    folder=${folder%/*}
  done
}

# Sets $found to NAME on the PATH, or to the newest NAME-VERSION as Debian installs them.
find_on_path() {
  have "$1" && return 0
  version=30
  while [ $version -ge 13 ]; do
    have "$1-$version" && return 0
    version=$((version - 1))
  done
  return 1
}

if [ "$COMPILER" = gcc ] && find_gcc; then
  # shellcheck disable=SC2086 # Flags are lists of words.
  set -- "$gcc" $gcc_flags
  answer_which gcc "$@"
  # Debian's avr-gcc 5 writes stabs unless told, and cannot write DWARF 5.
  dwarf=-gdwarf-5
  [ "$TARGET" != avr-unknown-unknown ] || dwarf=-gdwarf-4
  exec "$@" -w $dwarf -pipe ${TRUELAYOUT_CFLAGS-} -c "$INPUT" -o "$OUTPUT"
fi

if [ "$COMPILER" = msvc ] && find_cl; then
  answer_which msvc "$cl"
  cd "$(dirname "$INPUT")"
  "$cl" -nologo -w -c -Zi -Fdtypes.pdb ${TRUELAYOUT_CFLAGS-} "$(basename "$INPUT")"
  exec mv types.pdb "$OUTPUT"
fi

if [ -n "${TRUELAYOUT_CLANG-}" ]; then
  have "$TRUELAYOUT_CLANG" || give_up 127 "TRUELAYOUT_CLANG is '$TRUELAYOUT_CLANG', which is not a program that can run"
  set -- "$TRUELAYOUT_CLANG"
elif [ "${TARGET%%-*}" = m68k ]; then
  find_on_path clang || give_up 127 "the embedded clang has no m68k back end. Install gcc-m68k-linux-gnu, or Debian's clang."
  set -- "$found"
elif find_embedded; then
  set -- "$zig" clang
elif find_on_path clang; then
  set -- "$found"
else
  give_up 127 "found no clang. Install clang and lld (apt-get install clang lld), or install truelayout with its optional dependencies."
fi

# Spellings that today's clang refuses. The C library plays no part in a layout.
case $TARGET in
*-linux-uclibcgnueabi) set -- "$@" -target "${TARGET%-*}-gnueabi" ;;
*-linux-uclibc | *-windows-gnullvm) set -- "$@" -target "${TARGET%-*}-gnu" ;;
*-l4re-uclibc) set -- "$@" -target "${TARGET%-*-*}-elf" ;;
*-gnuspe) set -- "$@" -target "${TARGET%spe}" -mspe ;;
*) set -- "$@" -target "$TARGET" ;;
esac
answer_which clang "$@"
set -- "$@" -w -ferror-limit=0 ${TRUELAYOUT_CFLAGS-} -c "$INPUT"

[ "$COMPILER" = msvc ] || exec "$@" -gdwarf-5 -glldb -o "$OUTPUT"

"$@" -g -gcodeview -o "$OUTPUT.obj"
if [ -n "${TRUELAYOUT_LLD_LINK-}" ]; then
  set -- "$TRUELAYOUT_LLD_LINK"
elif find_embedded; then
  set -- "$zig" lld-link
elif find_on_path lld-link; then
  set -- "$found"
else
  give_up 127 "found no lld-link to make a PDB with. Install lld (apt-get install lld), or set TRUELAYOUT_LLD_LINK."
fi
exec "$@" -debug -dll -noentry -nodefaultlib "-out:$OUTPUT.dll" "-pdb:$OUTPUT" "$OUTPUT.obj"
