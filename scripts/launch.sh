# shellcheck shell=bash
# Sourced by the launchers of the checkout and of the archives, which set $jdk, $scripts (this folder)
# and $app (the folder of jars).
# shellcheck disable=SC2154,SC2030,SC2031

# Each pass allocates its buffers anew. Keeping freed memory, in huge pages, saves their page faults.
malloc=glibc.malloc
export GLIBC_TUNABLES=${GLIBC_TUNABLES:-$malloc.hugetlb=1:$malloc.mmap_threshold=33554432:$malloc.trim_threshold=67108864:$malloc.top_pad=4194304}

# In the C locale, Java cannot open a file whose name is not ASCII, and it falls back on that locale
# if any LC_ variable names one that is not installed. So all take the locale of the characters, or
# C.UTF-8 if bash complains of that one.
locale=${LC_ALL:-${LC_CTYPE:-${LANG:-C}}}
if [[ $locale == C || $locale == POSIX || -n $({ LC_ALL=$locale; } 2>&1) ]]; then
  locale=C.UTF-8
fi
{ export LC_ALL=$locale; } 2>/dev/null

java=("$jdk/bin/java" "@$scripts/jvm.options" -cp "$app/*")
# Java ignores TMPDIR, which is how a system with a read-only /tmp names another folder.
[[ -d ${TMPDIR:-} && -w $TMPDIR ]] && java+=("-Djava.io.tmpdir=$TMPDIR")
main=dev.rowsieve.cli.Main

# Archives the classes that typical commands load, which shortens every start. The JVM ignores an
# archive that is missing or from another JDK.
archive_classes() {
  local work status=0 count=0
  work=$(mktemp -d) || return
  # shellcheck disable=SC2317
  train() { "${java[@]}" -XX:DumpLoadedClassList="$work/$((++count)).list" $main "$@"; }
  train --help &&
    train generate -o "$work/rows.arrow" --rows 5000 --columns 40 -k 3 &&
    train fit "$work/rows.arrow" -k 3 -o "$work/result" &&
    train generate -o "$work/long.npy" --rows 300000 --columns 4 -k 2 --dtype f64 &&
    train fit "$work/long.npy" -k 2 --method norm -o "$work/other" &&
    train apply "$work/result" "$work/rows.arrow" -o "$work/applied" &&
    train convert "$work/rows.arrow" -o "$work/rows.csv" &&
    train fit "$work/rows.csv" -k 3 -o "$work/third" &&
    # Entries with @ link classes, and picocli's old class files cannot be archived once linked.
    awk '!/^@.*(picocli|rowsieve\/cli)/ { sub(/ id: .*/, ""); if (!seen[$0]++) print }' \
      "$work"/*.list >"$work/classes" &&
    "${java[@]}" -Xshare:dump -XX:SharedClassListFile="$work/classes" \
      -XX:SharedArchiveFile="$app/classes.new" &&
    mv -f "$app/classes.new" "$app/classes.jsa" || status=$?
  rm -rf "$work" "$app/classes.new"
  return $status
}

launch() {
  local user_flags
  [[ -e $app/classes.jsa ]] && java+=(-XX:SharedArchiveFile="$app/classes.jsa")
  [[ -t 2 && ${TERM:-dumb} != dumb ]] && java+=(-Drowsieve.terminal=true)
  read -ra user_flags <<<"${ROWSIEVE_JAVA_OPTS:-}"
  if [[ ${user_flags[0]:--} != [-@]* ]]; then
    echo "rowsieve: ROWSIEVE_JAVA_OPTS starts with ${user_flags[0]}, which is no JVM flag. Write it as in -Xmx256m." >&2
    exit 2
  fi
  exec "${java[@]}" ${user_flags[@]+"${user_flags[@]}"} $main "$@"
}
