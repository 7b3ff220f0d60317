# shellcheck shell=bash
# Sourced by the launchers and by CI. It runs before every command, so it avoids starting processes.

# What a JDK must have. An unpacked archive builds nothing, and so asks only for java.
jdk_tool=javac

# Whether the folder $1 is a JDK of version 25 or later.
is_jdk_25() {
  local line
  [[ -x $1/bin/java && -x $1/bin/$jdk_tool && -r $1/release ]] || return 1
  while IFS= read -r line; do
    if [[ $line =~ ^JAVA_VERSION=\"([0-9]+) ]]; then
      ((BASH_REMATCH[1] >= 25))
      return
    fi
  done <"$1/release"
  return 1
}

# Sets $jdk, or says how to get one and fails.
find_jdk() {
  local folder folders
  if [[ -n ${ROWSIEVE_JAVA_HOME:-} ]]; then
    jdk=$ROWSIEVE_JAVA_HOME
    is_jdk_25 "$jdk" && return
    echo "rowsieve: ROWSIEVE_JAVA_HOME is $jdk, which is not a JDK 25 or later. Correct or unset it." >&2
    return 1
  fi

  jdk=${JAVA_HOME:-}
  [[ -n $jdk ]] && is_jdk_25 "$jdk" && return

  IFS=: read -ra folders <<<"$PATH"
  for folder in "${folders[@]}"; do
    jdk=${folder%/bin}
    [[ -x $folder/java ]] && is_jdk_25 "$jdk" && return
  done

  for jdk in /usr/lib/jvm/* /usr/lib64/jvm/* /usr/java/* /opt/java/* /opt/*jdk* \
    "${HOME:-}"/.sdkman/candidates/java/* "${HOME:-}"/.jdks/* \
    {"${HOME:-}",}/Library/Java/JavaVirtualMachines/*/Contents/Home \
    /opt/homebrew/opt/openjdk*/libexec/openjdk.jdk/Contents/Home; do
    is_jdk_25 "$jdk" && return
  done

  # Last, as it costs a process: a java on the PATH that links to a JDK in an unusual place.
  if folder=$(command -v java) && folder=$(readlink -f "$folder"); then
    jdk=${folder%/bin/java}
    is_jdk_25 "$jdk" && return
  fi

  echo "rowsieve: no JDK 25 or later was found. Install one (the package openjdk-25-jdk, or" \
    "Temurin 25 from https://adoptium.net), or set ROWSIEVE_JAVA_HOME to its folder." >&2
  return 1
}
