# shellcheck shell=bash
# Debian has no pyarrow, which tests and benchmarks need to write files as other tools do.

# Sets ROWSIEVE_TEST_PYTHON to a Python with pyarrow, pandas and SciPy, unless it is set. It installs
# one with micromamba if need be, and leaves the variable unset if there is no micromamba.
find_pyarrow() {
  [[ -z ${ROWSIEVE_TEST_PYTHON:-} ]] && command -v micromamba >/dev/null || return 0
  local tools=${XDG_CACHE_HOME:-$HOME/.cache}/rowsieve/python
  "$tools/bin/python" -c 'import pyarrow, pandas, scipy' 2>/dev/null ||
    micromamba create -y -q -p "$tools" -c conda-forge 'pyarrow>=20' pandas scipy >&2
  export ROWSIEVE_TEST_PYTHON=$tools/bin/python
}
