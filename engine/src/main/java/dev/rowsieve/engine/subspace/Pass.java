package dev.rowsieve.engine.subspace;

import dev.rowsieve.engine.exec.Job;
import dev.rowsieve.engine.exec.Shard;
import dev.rowsieve.engine.exec.Site;
import dev.rowsieve.engine.exec.Workers;
import java.io.IOException;

/// A full read of the rows, which can stop and go on.
public interface Pass extends Job<PassState> {

  /// Brings `state` from a row of the shard to its end.
  void advance(Workers workers, Shard shard, PassState state) throws IOException;

  /// Brings `state` to the last row of `site`. Only a [Shard] can go on from any row but the first.
  default void complete(Workers workers, Site site, PassState state) throws IOException {
    if (site instanceof Shard shard) {
      advance(workers, shard, state);
    } else {
      state.advance(site.run(workers, this));
    }
  }

  @Override
  default PassState run(Workers workers, Shard shard) throws IOException {
    PassState state = new PassState(shard.firstRow(), 0, null);
    advance(workers, shard, state);
    return new PassState(shard.rowCount(), state.figureDigest(), state.sums());
  }

  @Override
  default PassState merge(PassState earlier, PassState later) {
    earlier.advance(later);
    return earlier;
  }
}
