import org.jspecify.annotations.NullMarked;

/// Robust low-rank approximation over any source of rows. Start at [dev.rowsieve.engine.Sieve].
@NullMarked
module dev.rowsieve.engine {
  requires static transitive org.jspecify;
  requires static jdk.incubator.vector;
  requires static jdk.management;
  requires ejml.core;
  requires ejml.ddense;

  exports dev.rowsieve.engine;
}
