package dev.rowsieve.formats.raw;

import dev.rowsieve.engine.refusal.OptionNames;
import dev.rowsieve.formats.bytes.ByteSource;
import dev.rowsieve.formats.copy.RowCopy;
import dev.rowsieve.formats.format.FileName;
import dev.rowsieve.formats.format.InputFormat;
import dev.rowsieve.formats.format.InputHead;
import dev.rowsieve.formats.format.InputOptions;
import dev.rowsieve.formats.format.RawOptions;
import dev.rowsieve.formats.matrix.Description;
import dev.rowsieve.formats.matrix.FlatArray;
import dev.rowsieve.formats.matrix.NumberType;
import dev.rowsieve.formats.matrix.StoredMatrix;
import java.nio.ByteOrder;
import java.util.Objects;

/// Opens little-endian values, row after row, from an offset to the end.
public final class RawFormat extends InputFormat {
  public RawFormat() {
    super("raw", OptionGroup.COLUMNS, OptionGroup.DTYPE_AND_OFFSET);
  }

  @Override
  public Evidence recognise(InputHead head) {
    return plausibleIf(head.isSaidToBeRaw());
  }

  @Override
  public StoredMatrix open(ByteSource source, InputOptions options) {
    return array(source, options).in(source);
  }

  @Override
  public RowCopy copy(ByteSource source, InputOptions options) {
    return new RecordCopy(source, array(source, options));
  }

  private static FlatArray array(ByteSource source, InputOptions options) {
    RawOptions raw = options.raw();
    Integer columnCount = options.columnCount();
    if (columnCount == null) {
      throw source.wrongOption(
          OptionNames.spell("a raw file does not say how long its rows are. Pass `columns`."));
    }
    NumberType type = raw.type() != null ? raw.type() : FileName.uncompressed(source).numberType();
    if (type == null) {
      throw source.wrongOption(
          OptionNames.spell("a raw file does not say its number type. Pass `dtype`, such as f32."));
    }
    long offset = Objects.requireNonNullElse(raw.offset(), 0L);
    if (offset < 0) {
      throw source.wrongOption(
          OptionNames.spell("`offset` must be at least 0, but is ") + offset + ".");
    }
    return FlatArray.byRow(
        new Description("raw", Description.UNKNOWN, columnCount, type),
        offset,
        ByteOrder.LITTLE_ENDIAN,
        OptionNames.spell("Check `columns` and `dtype`; if the file has a header, pass `offset`."));
  }
}
