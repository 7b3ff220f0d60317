package dev.rowsieve.engine.store;

import dev.rowsieve.engine.Precision;
import dev.rowsieve.engine.gate.Gate;
import dev.rowsieve.engine.gate.Margins;
import dev.rowsieve.engine.pass.Bookmark;
import dev.rowsieve.engine.pass.RangeSums;
import dev.rowsieve.engine.pilot.Pilot;
import dev.rowsieve.engine.pilot.WarmStart;
import dev.rowsieve.engine.spill.RowSpill;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/// The bytes of a [Checkpoint]: each record's fields in order, as [Encoder] writes them.
final class CheckpointFormat {
  private static final Envelope ENVELOPE =
      new Envelope("RSVCHECK", 1, "checkpoint", "Start afresh.");

  private CheckpointFormat() {}

  static void write(Checkpoint checkpoint, OutputStream stream) throws IOException {
    ENVELOPE.write(
        stream,
        out -> {
          out.texts(List.copyOf(checkpoint.options().keySet()));
          out.texts(List.copyOf(checkpoint.options().values()));
          out.text(checkpoint.inputId());
          out.writeInt(checkpoint.columnCount());
          out.constant(checkpoint.precision());
          write(checkpoint.spill(), out);
          write(checkpoint.passes(), out);
        });
  }

  static Checkpoint read(InputStream stream) throws IOException {
    return ENVELOPE.read(
        stream,
        in ->
            new Checkpoint(
                options(in.texts(), in.texts()),
                in.text(),
                in.readInt(),
                Precision.valueOf(in.text()),
                spill(in),
                reads(in)));
  }

  private static Map<String, String> options(List<String> names, List<String> values) {
    Map<String, String> options = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      options.put(names.get(i), values.get(i));
    }
    return options;
  }

  private static void write(RowSpill.@Nullable Extent spill, Encoder out) throws IOException {
    out.writeBoolean(spill != null);
    if (spill != null) {
      out.writeInt(spill.blockRows());
      out.writeLong(spill.rowCount());
      out.writeLong(spill.bytes());
      out.writeBoolean(spill.complete());
    }
  }

  private static RowSpill.@Nullable Extent spill(Decoder in) throws IOException {
    return in.readBoolean()
        ? new RowSpill.Extent(in.readInt(), in.readLong(), in.readLong(), in.readBoolean())
        : null;
  }

  private static void write(Checkpoint.@Nullable Reads reads, Encoder out) throws IOException {
    out.writeBoolean(reads != null);
    if (reads != null) {
      out.writeLong(reads.rowCount());
      out.writeInt(reads.probe());
      write(reads.pilot(), out);
      write(reads.measured(), out);
      write(reads.step(), out);
    }
  }

  private static Checkpoint.@Nullable Reads reads(Decoder in) throws IOException {
    return in.readBoolean()
        ? new Checkpoint.Reads(in.readLong(), in.readInt(), pilot(in), bookmark(in), step(in))
        : null;
  }

  private static void write(Pilot pilot, Encoder out) throws IOException {
    out.frame(pilot.frame());
    out.writeInt(pilot.rank());
    write(pilot.start(), out);
    out.subspace(pilot.subspace());
    out.writeBoolean(pilot.judgesResiduals());
    out.writeDouble(pilot.misfitLimit());
    out.constant(pilot.margins().precision());
    out.writeDouble(pilot.margins().centreNorm());
    out.writeDouble(pilot.margins().distortion());
    out.writeDouble(pilot.margins().strongestDeviation());
    out.texts(pilot.warnings());
  }

  private static Pilot pilot(Decoder in) throws IOException {
    return new Pilot(
        in.frame(),
        in.readInt(),
        start(in),
        in.subspace(),
        in.readBoolean(),
        in.readDouble(),
        new Margins(
            Precision.valueOf(in.text()), in.readDouble(), in.readDouble(), in.readDouble()),
        in.texts());
  }

  private static void write(@Nullable WarmStart start, Encoder out) throws IOException {
    out.writeBoolean(start != null);
    if (start != null) {
      out.matrix(start.basis());
      Gate provisional = start.provisional();
      out.writeBoolean(provisional != null);
      if (provisional != null) {
        out.gate(provisional);
      }
      out.writeBoolean(start.byCovariance());
    }
  }

  private static @Nullable WarmStart start(Decoder in) throws IOException {
    return in.readBoolean()
        ? new WarmStart(in.matrix(), in.readBoolean() ? in.gate() : null, in.readBoolean())
        : null;
  }

  private static void write(Checkpoint.@Nullable Step step, Encoder out) throws IOException {
    out.writeBoolean(step != null);
    if (step != null) {
      out.writeInt(step.number());
      out.gate(step.gate());
      out.frame(step.frame());
      out.matrix(step.basis());
      out.writeBoolean(step.exact());
      write(step.summed(), out);
    }
  }

  private static Checkpoint.@Nullable Step step(Decoder in) throws IOException {
    return in.readBoolean()
        ? new Checkpoint.Step(
            in.readInt(), in.gate(), in.frame(), in.matrix(), in.readBoolean(), bookmark(in))
        : null;
  }

  private static void write(Bookmark bookmark, Encoder out) throws IOException {
    out.writeLong(bookmark.rowsDone());
    out.writeLong(bookmark.figureDigest());
    RangeSums sums = bookmark.sums();
    out.writeBoolean(sums != null);
    if (sums != null) {
      out.writeInt(sums.columnCount());
      out.matrix(sums.lines());
      out.writeLong(sums.rowCount());
    }
  }

  private static Bookmark bookmark(Decoder in) throws IOException {
    return new Bookmark(
        in.readLong(),
        in.readLong(),
        in.readBoolean() ? new RangeSums(in.readInt(), in.matrix(), in.readLong()) : null);
  }
}
