package dev.rowsieve.formats.matrix;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.Resources;
import dev.rowsieve.engine.exec.MemoryNeed;
import dev.rowsieve.engine.exec.Workers;
import dev.rowsieve.formats.stash.Stash;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/// What one read through an input may use, and where its by-products go.
///
/// @param delivered a float type, or the 64-bit integer type of all the values
/// @param ids takes the id cells, row after row; null for a cell that has no value
/// @param warnings takes what the user should know, each with the name of its file
public record ReadContext(
    Resources resources,
    NumberType delivered,
    Consumer<@Nullable String> ids,
    Consumer<String> warnings) {
  /// The page cache serves a larger stash nearly as fast.
  private static final long LARGEST_STASH = 64 << 20;

  /// A context whose by-products are dropped.
  public static ReadContext quiet(Resources resources, NumberType delivered) {
    return new ReadContext(resources, delivered, id -> {}, warning -> {});
  }

  /// The size of a row as it is delivered. Throws unless a few fit in memory.
  public long rowBytes(int columnCount) {
    long bytes = (long) columnCount * delivered.bytes();
    if (bytes > MemoryNeed.MEBIBYTE) {
      Resources _ = ReadingMemory.ofRows(columnCount).within(resources);
    }
    return bytes;
  }

  public Precision precision() {
    return delivered.precision();
  }

  /// This context, for a read while other work holds the memory that it needs.
  public ReadContext beside(MemoryNeed other) {
    return new ReadContext(other.leftOf(resources), delivered, ids, warnings);
  }

  public ReadContext delivering(NumberType type) {
    return new ReadContext(resources, type, ids, warnings);
  }

  /// What decoding may take. It is over before the fit needs much, and a collector needs slack.
  public long memory() {
    return Math.max(0, resources.memory() - resources.memorySpent()) / 2;
  }

  /// The threads for a [DecodePipeline] whose pieces take this much each.
  public int threads(long pieceBytes) {
    return Math.clamp(memory() / pieceBytes - 2, 1, resources.threads());
  }

  /// One of `count` stashes that share half of the memory.
  public Stash stash(int count) {
    return new Stash(resources.spillDirectory(), Math.min(LARGEST_STASH, memory() / 2 / count));
  }

  public void checkCancellation() {
    new Workers(resources).checkCancellation();
  }
}
