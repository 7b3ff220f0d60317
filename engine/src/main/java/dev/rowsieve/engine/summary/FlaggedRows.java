package dev.rowsieve.engine.summary;

import dev.rowsieve.engine.Reason;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToLongFunction;

/// How many rows were flagged, in all and for each reason. A row can have several reasons.
public record FlaggedRows(long rowsFlagged, Map<String, Long> flaggedByReason)
    implements Documents.Inlined {
  public static FlaggedRows of(long rowsFlagged, ToLongFunction<Reason> count) {
    Map<String, Long> byReason = new LinkedHashMap<>();
    for (Reason reason : Reason.values()) {
      byReason.put(Documents.name(reason), count.applyAsLong(reason));
    }
    return new FlaggedRows(rowsFlagged, Collections.unmodifiableMap(byReason));
  }

  /// Rows with NaN, an infinity or a null, which have no other reason.
  public long unusable() {
    return count(Reason.MISSING) + count(Reason.NON_FINITE);
  }

  /// Returns 0 for a reason that is newer than a stored summary.
  public long count(Reason reason) {
    return flaggedByReason.getOrDefault(Documents.name(reason), 0L);
  }
}
